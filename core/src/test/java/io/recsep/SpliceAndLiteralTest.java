package io.recsep;

import static io.recsep.Edits.edited;
import static io.recsep.Edits.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class SpliceAndLiteralTest {
    private static final ReadOptions DEFAULTS = ReadOptions.defaults();
    private static final String NL = System.lineSeparator();

    @Test
    void linesBeforeAnotherTakeItsEnding() throws IOException {
        assertThat(edited("a\nb\r\nc", Edit.splice("x", "y").beforeLine(2))).isEqualTo("a\nx\r\ny\r\nb\r\nc");
        assertThat(edited("a\r\nb", Edit.splice("x").beforeLine(2))).isEqualTo("a\r\nx\r\nb");
        assertThat(edited("\ufeffa\r", Edit.splice("x").beforeLine(1))).isEqualTo("\ufeffx\ra\r");
        assertThat(edited("", Edit.splice("x").beforeLine(1))).isEqualTo("x" + NL);
    }

    @Test
    void theLineToInsertBeforeMustExist() {
        assertThatThrownBy(() -> edited("a\n", Edit.splice("x").beforeLine(2))).hasMessageContaining("past the end");
        assertThatIllegalArgumentException().isThrownBy(() -> Edit.splice("x").beforeLine(0));
    }

    @Test
    void beforeMatchesObeysTheLimit() throws IOException {
        Edit.Splice splice = Edit.splice("a too").beforeMatch("a");

        assertThat(edited("a\nb\r\na", splice)).isEqualTo("a too\na\nb\r\na");
        assertThat(edited("a\nb\r\na", splice.limit(0))).isEqualTo("a too\na\nb\r\na too\r\na");
        assertThat(result("b\n", DEFAULTS, splice).warnings())
                .extracting(Warning::kind)
                .containsExactly(Warning.Kind.NOTHING_FOUND);
    }

    @Test
    void appendingKeepsWhetherTheTextEndsInAnEnding() throws IOException {
        Edit.Splice append = Edit.splice("x", "y").atEnd();

        assertThat(edited("a\nb\r\n", append)).isEqualTo("a\nb\r\nx\r\ny\r\n");
        assertThat(edited("a\r\nb", append)).isEqualTo("a\r\nb\r\nx\r\ny");
        assertThat(edited("", append)).isEqualTo("x" + NL + "y" + NL);
        assertThat(edited("\ufeff", append.ending(Separator.CR))).isEqualTo("\ufeffx\ry\r");
        assertThat(edited("a\r", append.andThen(append))).isEqualTo("a\rx\ry\rx\ry\r");
        assertThat(edited("a\rb", Edit.replace("b", "").andThen(append))).isEqualTo("a\rx\ry\r");
    }

    @Test
    void aLineOfSeveralPiecesIsOneLineToASplice() throws IOException {
        String line = "é".repeat(100_000);

        assertThat(edited(
                                line + "\r" + line,
                                Edit.splice("x")
                                        .atEnd()
                                        .andThen(Edit.splice("y").beforeLine(2)))
                        .replace(line, "long"))
                .isEqualTo("long\ry\rlong\rx");
    }

    @Test
    void nothingInALiteralIsSpecial() throws IOException {
        assertThat(edited("a.(\\E* ab(\n", Edit.replaceLiteral(".(\\E*", "$1\\n\\")))
                .isEqualTo("a$1\\n\\ ab(\n");
        assertThat(edited("...\n", Edit.replaceLiteral(".", "").limit(2))).isEqualTo(".\n");
        assertThat(result("a", DEFAULTS, Edit.replaceLiteral("[", "")).warnings())
                .extracting(Warning::message)
                .containsExactly("nothing matches '['");
        assertThatIllegalArgumentException().isThrownBy(() -> Edit.replaceLiteral("", "x"));
    }

    @Test
    void lineBreaksInALiteralStandForTheFiles() throws IOException {
        assertThat(edited("a\r\n", Edit.replaceLiteral("a", "b\nc"))).isEqualTo("b\r\nc\r\n");
        for (String find : List.of("$\n^", "$\r\n^")) {
            assertThat(edited("a$\r\n^b$\n^", Edit.replaceLiteral(find, "-").acrossLines()))
                    .isEqualTo("a-b-");
        }
    }
}
