package io.recsep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.recsep.internal.lines.SeparatorRule;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeparatorTest {
    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
                    LF lf
                    unix lf
                    Nix lf
                    DOS crlf
                    win crlf
                    windows crlf
                    mac cr
                    \\r\\n crlf
                    \\x1e rs
                    \\u2028 ls
                    \\0 nul
                    ~\\n x7e0a
                    \\\\ x5c
                    END x454e44
                    € xe282ac
                    """)
    void readsNamesAndLiterals(String syntax, String tag) {
        assertThat(Separator.parse(syntax).tag()).isEqualTo(tag);
    }

    @Test
    void takesRealControlCharactersAndSpacesAsTheyAre() {
        assertThat(Separator.parse("\r\n")).isEqualTo(Separator.CRLF);
        assertThat(Separator.parse(" | ").text()).isEqualTo(" | ");
        assertThat(Separator.parse(" lf ")).isEqualTo(Separator.LF);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"clrf", "lfcr", "cr-lf", "CR+LF", "unx", "windos", "linux", "auto", "none", "/r/n", "\\0d\\0a"})
    void refusesAMistypedNameAndGivesALiteralThatWorks(String typo) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Separator.parse(typo))
                .withMessageContaining("crlf")
                .satisfies(e -> assertThat(Separator.parse(e.getMessage().replaceFirst(".* write ", ""))
                                .text())
                        .isEqualTo(typo.replace("\\0", "\0")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\\q", "a\\", "\\x1", "\\u12g4", "\\ud800"})
    void refusesWhatIsNoSeparator(String syntax) {
        assertThatIllegalArgumentException().isThrownBy(() -> Separator.parse(syntax));
    }

    @Test
    void showsItselfAsHexAndAsAType() {
        assertThat(Separator.CRLF.hex()).isEqualTo("\\0d\\0a");
        assertThat(List.of(Separator.LF, Separator.CRLF, Separator.CR, Separator.NEL))
                .extracting(Separator::type)
                .containsExactly(Separator.Type.NIX, Separator.Type.WIN, Separator.Type.MAC, Separator.Type.UNKNOWN);
    }

    @Property(seed = "1", tries = 3000)
    void everySeparatorIsParsedBackFromItsStringAndItsTag(
            @ForAll
                    @StringLength(min = 1, max = 5)
                    @Chars({'l', 'f', 'c', 'r', ',', ' ', '\\', '\0', 'd', 'a', '\n', 'é', '文', '/', 'n'})
                    String text) {
        Separator separator = Separator.of(text);
        assertThat(Separator.parse(separator.toString())).isEqualTo(separator);
        assertThat(Separator.ofTag(separator.tag())).isEqualTo(separator);
        SeparatorRule rule = SeparatorRule.of(List.of(separator, Separator.LF));
        assertThat(SeparatorRule.parse(rule.format())).isEqualTo(rule);
    }

    @Test
    void rulesAreWordsListsOrLiterals() {
        assertThat(SeparatorRule.parse("Paragraph").kind()).isEqualTo(SeparatorRule.RuleType.PARAGRAPH);
        assertThat(SeparatorRule.parse("fixed:80").length()).isEqualTo(80);
        assertThat(SeparatorRule.parse("lf, crlf").separators()).containsExactly(Separator.LF, Separator.CRLF);
        assertThat(SeparatorRule.parse(",\\n").separators()).containsExactly(Separator.of(",\n"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"fixed", "fixed:0", "fixed:-1", "fixed:x", "lf,", "lf,clrf", "lf,auto", "paragraf,lf,atuo"})
    void refusesAMistypedRule(String syntax) {
        assertThatIllegalArgumentException().isThrownBy(() -> SeparatorRule.parse(syntax));
    }
}
