package io.recsep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public X12, EDIFACT and mainframe files split into their segments and records, and are written back unchanged. */
class CorpusSegmentsTest {
    private static final Path CORPUS = Path.of("../../shared/corpus");

    @BeforeEach
    void needsTheCorpus() {
        assumeTrue(Files.isDirectory(CORPUS), "skipped: there is no corpus at " + CORPUS);
    }

    @ParameterizedTest
    @CsvSource(quoteCharacter = '"', textBlock = """
            x12/simple810.edi, ~, ISA, IEA
            x12/simple997.edi, ~, ISA, IEA
            x12/issue109/ts214_ellipses_segterm.edi, \\u2026, ISA, IEA
            x12/issue128/ts210_80char.edi, ~, ISA, IEA
            EDIFACT/invoic_d93a_una.edi, ', UNA, UNZ
            EDIFACT/invoic_d97b.edi, ', UNB, UNZ
            EDIFACT/invoic_d97b_una.edi, ~, UNA, UNZ
            EDIFACT/pnrgov.edi, ', UNA, UNZ
            EDIFACT/issue128/wrapped_invoic_d97b.edi, ', UNB, UNZ
            TRADACOMS/order.edi, ', STX, END
            """)
    void eachSegmentIsALine(String name, String terminator, String first, String last) throws IOException {
        Path path = CORPUS.resolve("staedi").resolve(name);
        TextFile file = TextFile.of(path, ReadOptions.defaults().rule(terminator + "," + terminator + "\\n"));
        int mark = Separator.parse(terminator).text().charAt(0);

        List<String> segments = file.readLines();

        assertThat(segments).hasSize((int)
                Files.readString(path).chars().filter(each -> each == mark).count());
        assertThat(segments).allMatch(segment -> segment.replace("\n", "").matches("[A-Z][A-Z0-9]{1,2}(\\W.*)?"));
        assertThat(segments.get(0)).startsWith(first);
        assertThat(segments.get(segments.size() - 1)).startsWith(last);
        assertIsWrittenBackExact(file);
    }

    @Test
    void fixedEbcdicRecordsNeedNoCharset() throws IOException {
        TextFile file = TextFile.of(
                CORPUS.resolve("zowe-cli/command_upload_dtp_dir_binary/mem1.txt"),
                ReadOptions.defaults().rule("fixed:80"));

        assertThat(file.readLines()).containsExactly("%-80s".formatted("This is mem1"), " ".repeat(80));
        assertIsWrittenBackExact(file);
    }

    private static void assertIsWrittenBackExact(TextFile file) throws IOException {
        ByteArrayOutputStream copy = new ByteArrayOutputStream();
        try (Stream<Line> lines = file.linesWithEndings()) {
            file.writeWithEndings(lines, Destination.stream(copy));
        }
        assertThat(file.path()).hasBinaryContent(copy.toByteArray());
    }
}
