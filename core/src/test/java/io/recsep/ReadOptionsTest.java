package io.recsep;

import static io.recsep.Edits.edited;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The library under start patterns, escapes, {@code edi} and {@code fixed:N}. */
class ReadOptionsTest {
    private static final ReadOptions PLAIN = ReadOptions.defaults();
    private static final Edit TO_LF = Edit.convert(Separator.LF);
    private static final String ISA = "ISA*00**00**ZZ*S*ZZ*R*260105*1200*U*00401*1*0*P*>";

    @Test
    void aConversionChangesOnlyARecordsOwnEnding() throws IOException {
        assertThat(edited("1,\"a\r\nb\"\r\n", PLAIN.quote('"'), TO_LF)).isEqualTo("1,\"a\r\nb\"\n");
        assertThat(edited("a\\\r\nb\r\n", PLAIN.escape('\\'), TO_LF)).isEqualTo("a\\\r\nb\n");
        assertThat(edited("A\r\n b\r\nA\r\n", PLAIN.recordStart("^A"), TO_LF)).isEqualTo("A\r\n b\nA\n");
        assertThat(edited("A\r\n b\r\nA\r\n", PLAIN, TO_LF)).isEqualTo("A\n b\nA\n");
    }

    @Test
    void aRecordOfManyPiecesKeepsItsInnerEndings() throws IOException {
        String record = "\ufeffA" + "\r\n b".repeat(40_000);
        assertThat(edited((record + "\r\n").getBytes(UTF_16LE), PLAIN.recordStart("^A"), TO_LF))
                .isEqualTo((record + "\n").getBytes(UTF_16LE));
    }

    @Test
    void underEdiAConversionReplacesTheTerminatorToo() throws IOException {
        ReadOptions edi = PLAIN.rule("edi");
        String text = ISA + "~\r\nIEA*1~";
        assertThat(edited(text, edi, Edit.none())).isEqualTo(text);
        assertThat(edited(text, edi, Edit.convert(Separator.of("~\n")))).isEqualTo(ISA + "~\nIEA*1~\n");
        assertThat(edited(text, edi, Edit.convert(Separator.of("~")))).isEqualTo(ISA + "~IEA*1~");
        assertThat(edited(text, edi, TO_LF)).isEqualTo(ISA + "\nIEA*1\n");
        assertThat(edited(text, PLAIN, TO_LF)).isEqualTo(ISA + "~\nIEA*1~");
    }

    @Test
    void optionsKeepEachOtherInAnyOrder() throws IOException {
        byte[] bytes = "A,'x\nA'\n b?\nA\nA\rA\n".getBytes(UTF_8);
        for (ReadOptions options : List.of(
                PLAIN.rule("lf").quote('\'').escape('?').recordStart("^A"),
                PLAIN.recordStart("^A").escape('?').quote('\'').rule("lf"),
                PLAIN.escape('?').rule("dominant").recordStart("^A").quote('\''))) {
            assertThat(Edits.text(bytes, options).readLines()).containsExactly("A,'x\nA'\n b?\nA", "A\rA");
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PLAIN.recordStart("^A").rule("fixed:9"))
                .withMessageContaining("start pattern");
    }

    @Test
    void fixedRecordsAreNeverShredded() throws IOException {
        ReadOptions three = PLAIN.rule("fixed:3");
        assertThat(edited("aaabbb", three, TO_LF)).isEqualTo("aaa\nbbb\n");
        assertThat(edited("aaa\r\nbbb\r\n", three, TO_LF)).isEqualTo("aaa\nbbb\n");
        assertThat(edited("aaa\r\nbb\r\nccc\r\n", three, TO_LF)).isEqualTo("aaa\nbb\nccc\n");
        assertThatThrownBy(() -> edited("aa\nbb\n", three, Edit.convert(Separator.CRLF)))
                .isInstanceOf(TextException.class)
                .hasMessageContaining("use recsep=fixed:2 or auto");
        assertThat(edited("aa\nbb\n", three, Edit.deleteLine(1))).isEqualTo("bb\n");
    }

    @Test
    void aShortLastRecordIsWarnedOf() throws IOException {
        Survey survey =
                Edits.text("aaabb".getBytes(UTF_8), PLAIN.rule("fixed:3")).survey();
        assertThat(survey.warnings()).extracting(Warning::kind).containsExactly(Warning.Kind.SHORT_RECORD);
    }
}
