package io.recsep.connect;

import static io.recsep.connect.Folders.contents;
import static io.recsep.connect.Folders.drop;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

import io.recsep.connect.sink.SinkRun;
import io.recsep.connect.source.SourceRun;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Complete files whose records are not plain lines, through the real source and sink. */
class RecordShapesTest {
    /** Overflows any stack on a long run of a's, which is quicker than to run out of steps. */
    private static final String OVERFLOWS = "^" + "(".repeat(200) + "a|b" + ")".repeat(200) + "*c";

    private static final String BY_DATE = "record.start.pattern=^\\d{4}-";
    private static final String ISA = "ISA*00*          *00*          *ZZ*SENDER         *ZZ*RECEIVER       "
            + "*260105*1200*U*00401*000000001*0*P*>";

    @TempDir
    Path in;

    @TempDir
    Path out;

    private List<String> notices;

    @ParameterizedTest
    @ValueSource(strings = {"line", "block"})
    void aStackTraceIsOneRecordAndAConversionChangesOnlyItsLastEnding(String mode) throws Exception {
        drop(in, "a.log", "banner\r\n\r\n2026-01 ERROR\r\n\tat A\r\n2026-01 INFO");
        List<Wire> records = send(BY_DATE, "record.mode=" + mode);

        assertThat(records)
                .extracting(Wire::value, record -> record.header("eol"), record -> record.header("line"))
                .containsExactly(
                        tuple("banner\r\n", "crlf", "1"),
                        tuple("2026-01 ERROR\r\n\tat A", "crlf", "2"),
                        tuple("2026-01 INFO", "none", "3"));
        assertThat(write(records, "output.recsep=lf"))
                .containsValue("banner\r\n\n2026-01 ERROR\r\n\tat A\n2026-01 INFO");
    }

    @Test
    void aFormFeedAloneIsAPattern() throws Exception {
        drop(in, "report", "page 1\nrow\n\fpage 2\nrow\n");
        assertThat(send("record.start.pattern=\f"))
                .extracting(Wire::value)
                .containsExactly("page 1\nrow", "\fpage 2\nrow");
    }

    @Test
    void aPatternKeepsItsSpacesAndSkippedLinesAreRecords() throws Exception {
        drop(in, "a.json", "[\n  {\n    {\n  }\n  {\n  }\n");
        assertThat(send("record.start.pattern=^  \\{", "skip.lines=1"))
                .extracting(Wire::value)
                .containsExactly("  {\n    {\n  }", "  {\n  }");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "record.start.pattern=^S | S1 | ' S\n'",
                "escape.char=\\ | a | 'b\\\\\\\n'",
                "recsep=edi | UNB+UNOA:2+ | ???'x"
            })
    void aRestartAnywhereInAHugeRecordIsExact(String rule, String start, String repeated) throws Exception {
        String text = start + repeated.repeat(6_000_000 / repeated.length()) + "S2'\nS3'\n";
        drop(in, "huge", ("\ufeff" + text).getBytes(UTF_16LE));
        List<Wire> unbroken = send(rule);
        try (SourceRun source = new SourceRun(in, rule)) {
            int restarts = 0;
            while (source.topic.isEmpty()
                    || source.topic.get(source.topic.size() - 1).header("last") == null) {
                source.pollUntilRecords();
                source.flush();
                source.restart();
                restarts++;
            }

            assertThat(restarts).isGreaterThan(2);
            assertThat(source.topic).allMatch(record -> record.size() < 1024 * 1024);
            assertThat(source.topic.stream().map(Wire::timeless))
                    .containsExactlyElementsOf(
                            unbroken.stream().map(Wire::timeless).toList());
            assertThat(source.topic)
                    .filteredOn(record -> record.header("line").equals("1"))
                    .hasSizeGreaterThan(50);
            assertThat(write(source.topic).equals(contents(in))).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"record.start.pattern=^1", "escape.char=\\"})
    void aPartlySentFileStartsAgainUnderANewRule(String rule) throws Exception {
        drop(in, "a", "1\n2\\\n".repeat(40_000));
        try (SourceRun source = new SourceRun(in)) {
            source.pollUntilRecords();
            source.flush();
            source.restart(rule);
            List<Wire> again = source.run();

            assertThat(again)
                    .filteredOn(record -> record.header("marker") == null)
                    .first()
                    .satisfies(first -> {
                        assertThat(first.header("line")).isEqualTo("1");
                        assertThat(first.header("file"))
                                .isNotEqualTo(source.topic.get(0).header("file"));
                    });
            assertThat(write(source.topic).equals(contents(in))).isTrue();
        }
    }

    @Test
    void aFileOnWhichThePatternRunsAwayIsRejectedOnceAndMovedAside(@TempDir Path errors) throws Exception {
        drop(in, "bad", "ok\n" + "a".repeat(8000) + "\n");
        drop(in, "good", "ok\n");
        try (SourceRun source = new SourceRun(in, "record.start.pattern=" + OVERFLOWS, "error.path=" + errors)) {
            assertThat(source.run(60_000)).extracting(Wire::value).containsExactly("ok");
            assertThat(source.notices())
                    .singleElement()
                    .asString()
                    .contains("rejected bad", "record.start.pattern", "byte 3", "overflows");
            assertThat(contents(in)).containsOnlyKeys("good");
        }
    }

    @Test
    void oneConfigReadsTheFilesOfEveryPartner() throws Exception {
        drop(in, "a.x12", ISA + "~\r\nNTE*a~\r\n");
        drop(in, "b.x12", ISA + "\034NTE*~5\034");
        drop(in, "c.edi", "UNB+UNOA:2'NAD+O?'HARA'");
        drop(in, "d.edi", "UNA:+.! $UNB+UNOA:2$NAD+5!$'$");
        drop(in, "e.txt", "ISA is a word\nit's ~ plain\n");
        List<Wire> records = send("recsep=edi", "record.mode=block", "file.order=name");

        assertThat(records)
                .extracting(Wire::value)
                .containsExactly(
                        ISA,
                        "NTE*a",
                        ISA,
                        "NTE*~5",
                        "UNB+UNOA:2",
                        "NAD+O?'HARA",
                        "UNA:+.! ",
                        "UNB+UNOA:2",
                        "NAD+5!$'",
                        "ISA is a word",
                        "it's ~ plain");
        assertThat(notices).isEmpty();
        assertThat(write(records)).isEqualTo(contents(in));
    }

    @ParameterizedTest
    @ValueSource(strings = {"line", "block"})
    void fixedRecordsKeepTheirBreaksAndAShortOneIsWarnedOf(String mode) throws Exception {
        drop(in, "broken", "AAAA\r\nBBBB\r\n");
        drop(in, "short", "AAAABBBBCC");
        drop(in, "whole", "AAAABBBB");
        List<Wire> records = send("recsep=fixed:4", "record.mode=" + mode);

        assertThat(notices)
                .singleElement()
                .asString()
                .startsWith("warning short: ")
                .contains("3");
        assertThat(write(records, "output.recsep=lf"))
                .containsOnly(
                        entry("broken", "AAAA\nBBBB\n"),
                        entry("short", "AAAA\nBBBB\nCC"),
                        entry("whole", "AAAA\nBBBB\n"));
    }

    @Test
    void aConnectorWithASlipForASeparatorRunsAndWarns() throws Exception {
        drop(in, "a", "one0x1Etwo");
        List<Wire> records = send("recsep=0x1E");
        assertThat(notices).singleElement().asString().contains("recsep is taken literally", "\\x");

        assertThat(write(records, "output.recsep=UTF-8")).containsValue("oneUTF-8two");
        assertThat(notices).singleElement().asString().contains("output.recsep", "output.charset=UTF-8");
    }

    private List<Wire> send(String... settings) throws InterruptedException {
        try (SourceRun source = new SourceRun(in, settings)) {
            List<Wire> records = source.run();
            notices = source.notices();
            return records;
        }
    }

    private Map<String, String> write(List<Wire> records, String... settings) {
        try (SinkRun sink = new SinkRun(out, settings)) {
            Map<String, String> files = sink.write(records);
            notices = sink.notices();
            return files;
        }
    }
}
