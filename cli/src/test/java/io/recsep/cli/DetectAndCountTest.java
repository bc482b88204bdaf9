package io.recsep.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.recsep.Separator;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DetectAndCountTest {
    private final Path root;
    private final Folder folder;

    DetectAndCountTest(@TempDir Path root) {
        this.root = root;
        this.folder = new Folder(root);
    }

    @Test
    void detectDescribesEachFileInOrder() throws IOException {
        Path wide = folder.write("a.txt", "\uFEFFone\r\n".getBytes(UTF_16LE));
        Path mixed = folder.write("b.txt", "1\n2\r\n3\r\n4");
        Path picture = folder.write("c.png", Folder.PICTURE);

        assertThat(Outcome.of("detect", root).assertDone().out().lines())
                .containsExactly(
                        wide + ": crlf, UTF-16LE with BOM, 1 line",
                        mixed + ": mixed (crlf 2, lf 1), UTF-8, 4 lines, no final ending",
                        picture + ": binary");
    }

    @ParameterizedTest
    @CsvSource({"name,crlf", "hex,\\0d\\0a", "TYPE,win"})
    void aFormatGivesTheBareValueOfOneFile(String format, String expected) {
        Outcome outcome = Outcome.piping("a\r\n".getBytes(UTF_8), "detect", "-", "--format", format);

        assertThat(outcome.assertDone().out().lines()).containsExactly(expected);
    }

    @Test
    void anEmptyFileAnswersWithThePlatformsEnding() throws IOException {
        Outcome outcome = Outcome.of("detect", folder.write("empty", ""), "--format", "name");

        assertThat(outcome.out().lines()).containsExactly(Separator.platform().toString());
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aNameStaysTextInJsonAndOnTheTerminal() throws IOException {
        Path odd = folder.write("say \"hi\"\\n\n\033[2J%s", "a\rb\r");

        JsonNode json =
                new ObjectMapper().readTree(Outcome.of("detect", odd, "--json").bytes());

        assertThat(json.get("path").asText()).isEqualTo(odd.toString());
        assertThat(json.at("/endings/cr").asLong()).isEqualTo(2);
        assertThat(json.get("hex").asText()).isEqualTo("\\0d");
        assertThat(Outcome.of("detect", odd).out()).hasLineCount(1).doesNotContain("\033");
    }

    @Test
    void loudAMissingFileIsReportedAndTheOthersGoOn() throws IOException {
        Outcome outcome = Outcome.of("count", root.resolve("missing"), folder.write("there", "a\nb"));

        outcome.assertOneLine(1, "missing: no such file");
        assertThat(outcome.out().lines()).containsExactly("2 " + root.resolve("there"), "2 total");
    }

    @Test
    void countGoesByTheRuleTheQuoteAndTheEnding() throws IOException {
        Path log = folder.write("log", "10%\r50%\rdone\n");
        Path csv = folder.write("csv", "a,\"b\nc\"\r\nd,e\r\n");

        assertThat(count(log, "--recsep=auto")).isEqualTo("3");
        assertThat(count(log, "--recsep=lf,crlf")).isEqualTo("1");
        assertThat(count(csv, "--quote-char=\"")).isEqualTo("2");
        assertThat(count(csv, "--ending=lf")).isEqualTo("1");
        assertThat(count(csv, "--ending=,")).isEqualTo("2");
    }

    @Test
    void globAndDepthNarrowAFolderAndABinaryFileIsNoFailure() throws IOException {
        Path top = folder.write("top.csv", "1\n");
        folder.write("top.txt", "1\n");
        folder.write("picture.csv", Folder.PICTURE);
        folder.write("deep/below.csv", "1\n");

        Outcome outcome = Outcome.of("count", root, "--glob", "*.csv", "--max-depth", "1");

        outcome.assertOneLine(0, "picture.csv", "binary");
        assertThat(outcome.out().lines()).containsExactly("1 " + top, "1 total");
    }

    private static String count(Path file, String option) {
        return Outcome.of("count", file, option).assertDone().out().strip();
    }
}
