package io.recsep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The options that say where records end. */
class ReadFlagsTest {
    @Test
    void recordsAreCountedByPatternEscapeAndEdi() {
        assertThat(count("A\n b\nA\n", "--record-start", "^A")).isEqualTo("2");
        assertThat(count("A\n b\nA\n", "--record-start-pattern", "^A")).isEqualTo("2");
        assertThat(count("a\\\nb\n", "--escape-char", "\\")).isEqualTo("1");
        assertThat(count("UNB+UNOA:2'NAD+O?'HARA'UNZ+1'", "--recsep", "edi")).isEqualTo("3");
    }

    @Test
    void aBadValueIsRefusedWithItsOption() {
        Outcome.of("count", "-", "--recsep", "0x1E").assertOneLine(2, "--recsep", "did you mean --recsep rs");
        Outcome.of("count", "-", "--record-start", "[").assertOneLine(2, "--record-start", "is not a regex");
        Outcome.of("count", "-", "--recsep", "fixed:9", "--escape-char", "?")
                .assertOneLine(2, "--escape-char", "fixed length");
    }

    private static String count(String text, String option, String value) {
        return Outcome.piping(text.getBytes(UTF_8), "count", "-", option, value)
                .assertDone()
                .out()
                .strip();
    }
}
