package io.recsep.internal.lines;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.internal.charset.Encoding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** Records of several lines. {@link LineScannerTest} compares them with the model under every rule. */
class RecordStartTest {
    private static final SeparatorRule DATED = SeparatorRule.AUTO.withRecordStart("^\\d{4} ");

    @Test
    void aRecordRunsUpToTheNextStartLineAndWhatComesFirstIsOneRecord() throws IOException {
        assertThat(records("banner\n\n2026 boom\r\n\tat A\r\n\r\n\ufeff2026 joined\n2026 last", DATED))
                .containsExactly(
                        List.of("banner\n", "\n"),
                        List.of("2026 boom\r\n\tat A\r\n", "\r\n"),
                        List.of("\ufeff2026 joined", "\n"),
                        List.of("2026 last", ""));
    }

    @Test
    void thePatternSeesOnlyTheHeadOfALongLine() throws IOException {
        SeparatorRule rule = SeparatorRule.AUTO.withRecordStart("!");
        String pad = "x".repeat(LineScanner.START_PATTERN_UNITS - 1);
        for (Encoding encoding : List.of(Encoding.utf8(), Encoding.of(UTF_16LE))) {
            byte[] bytes = encoding.encode("a\n" + pad + "x!\n" + pad + "!x\n");
            assertThat(Scans.lines(bytes, encoding, rule, 5000, 100))
                    .extracting(record -> record.get(0))
                    .containsExactly("a\n" + pad + "x!", pad + "!x");
        }
    }

    @Test
    void theBufferDoesNotGrowWithARecordOrALine() throws IOException {
        byte[] bytes = ("2026 a\n" + " at b\n".repeat(200_000) + "c".repeat(2_000_000) + "\n2026 d\n").getBytes(UTF_8);
        LineScanner scanner = LineScanner.of(new ByteArrayInputStream(bytes), Encoding.utf8(), DATED, 0, 0);
        int records = 0;
        while (scanner.next(10_000)) {
            records += scanner.continues() ? 0 : 1;
        }
        assertThat(records).isEqualTo(2);
        assertThat(scanner.buffer().length).isLessThanOrEqualTo(256 * 1024);
    }

    @Test
    void aRunawayPatternFailsWithTheSettingAndThePlaceButNotTheLine() {
        SeparatorRule rule = SeparatorRule.AUTO.withRecordStart("(){2000000000}(){2000000000}b");
        assertThatThrownBy(() -> records("one\nsecret\n", rule))
                .isInstanceOf(IOException.class)
                .hasMessageContainingAll("record.start.pattern", "at byte 4", "was stopped")
                .hasMessageNotContaining("secret");
    }

    @Test
    void aPatternThatRecursesForEachCharacterWorks() throws IOException {
        assertThat(records("x\n" + "ab".repeat(10_000) + "\n", SeparatorRule.AUTO.withRecordStart("^(a|b)*$")))
                .hasSize(2);
    }

    @Test
    void aGrowingRecordGoesOnceTheNextLineMatchesWhateverFollows() throws IOException {
        GrowingLog log = new GrowingLog(DATED);
        assertThat(log.append("2026 a\n b\n2026")).isEmpty();
        assertThat(log.append(" c")).containsExactly("2026 a\n b|\n");
        GrowingLog toTheEnd = new GrowingLog(SeparatorRule.AUTO.withRecordStart("^\\{$"));
        assertThat(toTheEnd.append("{\n}\n{")).isEmpty();
        assertThat(toTheEnd.append("\n")).containsExactly("{\n}|\n");
    }

    @Test
    void aQuietLogGivesItsRecordAndLaterLinesAreAnother() throws IOException {
        GrowingLog log = new GrowingLog(DATED);
        assertThat(log.append("2026 a\n b\n c")).isEmpty();
        assertThat(log.quiet(100)).containsExactly("2026 a\n b|\n");
        assertThat(log.quiet(100)).isEmpty();
        assertThat(log.append("c\n d\n2026 e\n")).containsExactly(" cc\n d|\n");
        assertThat(log.quiet(4)).containsExactly("2026", " e|\n");
    }

    @Test
    void aQuietLogGivesTheEndingOfARecordWhoseTextHasGone() throws IOException {
        GrowingLog log = new GrowingLog(DATED);
        log.append("2026 a\n b\r\n");
        assertThat(log.tail()).isEqualTo("2026 a\n b");
        assertThat(log.quiet(100)).containsExactly("|\r\n");
    }

    @Test
    void aLongUnterminatedLineStaysBehindAQuietRecord() throws IOException {
        GrowingLog log = new GrowingLog(DATED);
        log.append("2026 a\n" + "x".repeat(20_000));
        assertThat(log.quiet(100)).containsExactly("2026 a|\n");
        assertThat(log.quiet(100)).isEmpty();
    }

    @Test
    void aLastCrIsSureOnlyAfterAnotherCr() throws IOException {
        GrowingLog hl7 = new GrowingLog(SeparatorRule.AUTO.withRecordStart("^MSH"));
        hl7.append("MSH|1\rPID|1\r");
        assertThat(hl7.quiet(100)).containsExactly("MSH|1\rPID|1|\r");
        hl7.append("MSH|2\r");
        assertThat(hl7.quiet(100)).containsExactly("MSH|2|\r");

        GrowingLog windows = new GrowingLog(DATED);
        windows.append("2026 a\r\n2026 b\r");
        assertThat(windows.quiet(100)).isEmpty();
        windows.append("\n");
        assertThat(windows.quiet(100)).containsExactly("2026 b|\r\n");
    }

    @Test
    void aQuietLogKeepsAnOpenQuoteAndGivesAnEndingThatCouldHaveGrown() throws IOException {
        GrowingLog csv = new GrowingLog(DATED.withQuote("\""));
        csv.append("2026 a\n b,\"c\nd\n");
        assertThat(csv.quiet(100)).containsExactly("2026 a|\n");

        GrowingLog edi = new GrowingLog(SeparatorRule.parse("\\edi:~"));
        assertThat(edi.append("GE*1~\nIEA*1~\n")).containsExactly("GE*1|~\n");
        assertThat(edi.quiet(100)).containsExactly("IEA*1|~\n");
        assertThat(edi.append("\nGS*2~X")).containsExactly("|\n", "GS*2|~");
    }

    @Provide
    Arbitrary<List<String>> writes() {
        return Arbitraries.of("2026 ", "2026 a\n", " b", "\n", "\r\n", "\r", "é")
                .list()
                .ofMaxSize(5)
                .map(parts -> String.join("", parts))
                .list()
                .ofMaxSize(8);
    }

    @Property(seed = "1", tries = 1000)
    void quietTimesLoseNoByteAndHoldBackNoWholeLine(
            @ForAll("writes") List<String> writes, @ForAll @IntRange(min = 4, max = 20) int maxBytes)
            throws IOException {
        GrowingLog log = new GrowingLog(DATED);
        StringBuilder given = new StringBuilder();
        for (String write : writes) {
            log.append(write).forEach(given::append);
            List<String> pieces = log.quiet(maxBytes);
            pieces.forEach(given::append);
            assertThat(String.join("", pieces)).matches("(?s)|.*\\|[\r\n]+");
            assertThat(log.written.toString()).startsWith(given.toString().replace("|", ""));
            assertThat(log.written.substring(given.toString().replace("|", "").length()))
                    .matches("[^\r\n]*\r{0,2}");
        }
    }

    private static List<List<String>> records(String text, SeparatorRule rule) throws IOException {
        return Scans.lines(text.getBytes(UTF_8), Encoding.utf8(), rule, 1000, 5);
    }

    /** A log that is read as the source reads it, by a new scanner each time. A bar stands before each ending. */
    private static final class GrowingLog {
        final StringBuilder written = new StringBuilder();
        private final SeparatorRule rule;
        private final List<String> pieces = new ArrayList<>();
        private int position;
        private long state;

        GrowingLog(SeparatorRule rule) {
            this.rule = rule;
        }

        List<String> append(String text) throws IOException {
            written.append(text);
            drain();
            return List.copyOf(pieces);
        }

        List<String> quiet(int maxBytes) throws IOException {
            LineScanner scanner = drain();
            while (scanner.nextHeldRecord(maxBytes)) {
                take(scanner);
            }
            return List.copyOf(pieces);
        }

        String tail() throws IOException {
            LineScanner scanner = drain();
            assertThat(scanner.nextTail(100)).isTrue();
            take(scanner);
            return pieces.get(0);
        }

        private LineScanner drain() throws IOException {
            pieces.clear();
            InputStream in = Scans.stream(written.toString().getBytes(UTF_8), position, 1000);
            LineScanner scanner = LineScanner.of(in, Encoding.utf8(), rule, position, state);
            scanner.expectGrowth();
            while (scanner.next(100_000)) {
                take(scanner);
            }
            return scanner;
        }

        private void take(LineScanner scanner) {
            pieces.add(Scans.text(scanner)
                    + (scanner.terminated() ? "|" + scanner.ending().text() : ""));
            position = (int) scanner.nextPosition();
            state = scanner.state();
        }
    }
}
