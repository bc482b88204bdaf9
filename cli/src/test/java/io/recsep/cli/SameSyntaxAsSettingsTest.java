package io.recsep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A charset or a range is written on the command line as it is in a connector's settings. */
class SameSyntaxAsSettingsTest {
    @ParameterizedTest
    @CsvSource({"utf-8-sig, UTF-8, é", "ansi, windows-1252, €", "cp932, windows-31j, ①", "x-IBM942C, x-IBM942C, あ"})
    void charsets(String name, Charset meant, String letter, @TempDir Path root) throws IOException {
        Path file = new Folder(root).write("f", ("a" + letter + "\n").getBytes(meant));

        Outcome outcome = Outcome.of("replace", file, "--charset", name, "--find", letter, "--with", "b");

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(Files.readString(file)).isEqualTo("ab\n");
    }

    @ParameterizedTest
    @CsvSource({"2, 134", "2-3, 14", "'2 - 3', 14", "3-, 12"})
    void ranges(String range, String left, @TempDir Path root) throws IOException {
        Path file = new Folder(root).write("f", "1\n2\n3\n4\n");

        Outcome outcome = Outcome.of("delete", file, "--lines", range);

        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(Files.readString(file).replace("\n", "")).isEqualTo(left);
    }
}
