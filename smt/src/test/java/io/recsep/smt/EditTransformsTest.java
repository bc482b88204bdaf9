package io.recsep.smt;

import static io.recsep.smt.Pipeline.BLOCKS;
import static io.recsep.smt.Pipeline.LINES;
import static io.recsep.smt.Pipeline.assembleText;
import static io.recsep.smt.Pipeline.configured;
import static io.recsep.smt.Pipeline.endings;
import static io.recsep.smt.Pipeline.split;
import static io.recsep.smt.Pipeline.through;
import static io.recsep.smt.Pipeline.untagged;
import static io.recsep.smt.Pipeline.values;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordSplitter;
import io.recsep.internal.record.SplitCursor;
import io.recsep.internal.record.SplitPlan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.junit.jupiter.api.Test;

/** Splice, ReplaceText and DropLines on the records of a file, and what the sink then writes. */
class EditTransformsTest {
    @Test
    void editsThatNeedNoMemoryShowInTheValue() throws IOException {
        List<SourceRecord> records = split("id\r\n# note\r\n1, 2\r\n", LINES);
        records = through(records, configured(new Splice<SourceRecord>(), "line", "0", "insert", " top"));
        records = through(records, configured(new DropLines<SourceRecord>(), "find", "^#"));
        records = through(records, configured(new ReplaceText<SourceRecord>(), "find", " (\\d)", "with", "$1 "));

        assertThat(values(records)).containsExactly(" top\r\nid", "", "1,2 ");
        assertThat(endings(records)).containsExactly("crlf", "none", "crlf");
        assertThat(assembleText(records)).isEqualTo(" top\r\nid\r\n1,2 \r\n");
    }

    @Test
    void aLimitIsCountedInTheSink() throws IOException {
        List<SourceRecord> records =
                through(split("a\nb\na\n", LINES), configured(new Splice<SourceRecord>(), "find", "a", "insert", "x"));

        assertThat(values(records)).containsExactly("a", "b", "a");
        assertThat(assembleText(records)).isEqualTo("a\nx\nb\na\n");
    }

    @Test
    void anEditedBlockIsNotRescanned() throws IOException {
        List<SourceRecord> records =
                through(split("a\rb\n\n", BLOCKS), configured(new DropLines<SourceRecord>(), "find", "b"));

        assertThat(values(records)).containsExactly("a\r\n");
        assertThat(assembleText(through(records, configured(new SetEnding<SourceRecord>(), "recsep", "~"))))
                .isEqualTo("a~~");
    }

    @Test
    void aRegexSeesALongLineWholeThoughItComesInParts() throws IOException {
        String line = "ab".repeat(600_000);
        List<SourceRecord> records = split(line + "\r\nba\n", LINES);
        assertThat(records).hasSizeGreaterThan(3);

        records = through(records, configured(new ReplaceText<SourceRecord>(), "find", "ba", "with", "-"));
        records = through(records, configured(new Splice<SourceRecord>(), "line", "0", "insert", "top"));

        assertThat(assembleText(records).equals("top\r\n" + line.replace("ba", "-") + "\r\n-\n"))
                .isTrue();
    }

    @Test
    void anEditThatWouldOutgrowAMessageIsLeftToTheSink() throws IOException {
        String text = ("a".repeat(99) + "\n").repeat(2000);

        List<SourceRecord> records = through(
                split(text, BLOCKS), configured(new ReplaceText<SourceRecord>(), "find", "a", "with", "12345678"));

        assertThat(records).allMatch(record -> Pipeline.Wire.JSON.valueBytes(record).length < 1 << 20);
        assertThat(assembleText(records).equals(text.replace("a", "12345678"))).isTrue();
    }

    @Test
    void lineNumbersAreTheFilesOwnAfterSkippedLines() throws IOException {
        List<SourceRecord> records = split("head\na\nb\n", new SplitPlan.RecordOptions(false, false, false, 1));

        assertThat(assembleText(through(records, configured(new Splice<SourceRecord>(), "line", "0", "insert", "x"))))
                .isEqualTo("x\na\nb\n");
        assertThat(assembleText(through(records, configured(new DropLines<SourceRecord>(), "lines", "3-"))))
                .isEqualTo("a\n");
        assertSinkRejects(
                through(records, configured(new Splice<SourceRecord>(), "line", "1", "insert", "x")), "skip.lines");
    }

    /** Loud. */
    @Test
    void theSinkRejectsWhatOnlyItCanSee() throws IOException {
        List<SourceRecord> records = split("a\nb\n", LINES);
        byte[] latin = "é\n".getBytes(ISO_8859_1);

        assertSinkRejects(
                through(records, configured(new Splice<SourceRecord>(), "line", "3", "insert", "x")),
                "line 3 is past the end: there are 2 lines");
        assertSinkRejects(
                through(records, configured(new DropLines<SourceRecord>(), "from", "b", "until", "z")),
                "the range that starts at line 2 never ends: no later line matches 'z'");
        assertSinkRejects(
                through(
                        split(latin, Pipeline.plan(latin, ISO_8859_1, SeparatorRule.AUTO, LINES), List.of()),
                        configured(new ReplaceText<SourceRecord>(), "find", "é", "with", "日")),
                "ISO-8859-1 has no character U+65E5");
    }

    @Test
    void anEndMarkerIsNotCountedAsALineAfterOneThatWasEmptiedAway() throws IOException {
        byte[] file = "abcd".getBytes(UTF_8);
        SplitPlan plan =
                Pipeline.plan(file, UTF_8, SeparatorRule.AUTO, new SplitPlan.RecordOptions(false, false, true, 0));
        List<SourceRecord> records = through(
                split(file, plan, List.of(2)), configured(new ReplaceText<SourceRecord>(), "find", ".+", "with", ""));

        assertSinkRejects(
                through(records, configured(new Splice<SourceRecord>(), "line", "1", "insert", "x")), "past the end");
    }

    @Test
    void lineNumbersAfterAnEditUnderAPredicateAreRejectedAndNotGuessed() throws IOException {
        List<SourceRecord> records = new ArrayList<>(split("a\nb\nc\n", LINES));
        records.set(1, configured(new DropLines<SourceRecord>(), "find", "b").apply(records.get(1)));

        assertSinkRejects(
                through(records, configured(new Splice<SourceRecord>(), "line", "2", "insert", "x")),
                "only some records");
    }

    @Test
    void aRunawayRegexIsAnErrorThatNamesTheFileAndTheLine() throws IOException {
        List<SourceRecord> records = split("fine\n" + "a".repeat(60) + "!\n", LINES);

        assertThatThrownBy(() ->
                        through(records, configured(new ReplaceText<SourceRecord>(), "find", "(.*a){30}$", "with", "")))
                .isExactlyInstanceOf(DataException.class)
                .hasMessageStartingWith("ReplaceText failed on 'in/a.txt': line 2: the regex '(.*a){30}$' backtracks")
                .hasMessageContaining("errors.tolerance=all");
    }

    /** Only that: binary files are never converted. */
    @Test
    void binaryRecordsMarkersHousekeepingAndTombstonesPassAsTheyAre() throws IOException {
        byte[] file = {'a', 0, '\r', '\n', 'a', '\n'};
        SplitPlan.FileFormat binary = new SplitPlan.FileFormat(Encoding.utf8(), 0, true, file.length, 0);
        List<SourceRecord> records =
                new ArrayList<>(split(file, new SplitPlan("k", "v1-a", binary, SeparatorRule.AUTO, LINES), List.of()));
        List<SourceRecord> marked = split("a\n", new SplitPlan.RecordOptions(false, false, true, 0));
        records.add(marked.get(1));
        RecordHeaders housekeeping = new RecordHeaders();
        housekeeping.housekeeping = true;
        records.add(Pipeline.toSource(new LineRecord(housekeeping, "")));
        records.add(Pipeline.toSource(RecordSplitter.abort("v1-a", SplitCursor.start(0), false)));
        records.add(untagged(null));

        for (Transformation<SourceRecord> transform : List.<Transformation<SourceRecord>>of(
                configured(new SetEnding<SourceRecord>(), "recsep", "cr"),
                configured(new RestoreEnding<SourceRecord>(), "recsep", "cr", "on.untagged", "append"),
                configured(new DetectEnding<SourceRecord>()),
                configured(new Splice<SourceRecord>(), "line", "0", "insert", "x"),
                configured(new ReplaceText<SourceRecord>(), "find", "a|^$", "with", "x"),
                configured(new DropLines<SourceRecord>(), "lines", "2-", "invert", "true"),
                configured(new DropLines<SourceRecord>(), "find", "x", "invert", "true", "remove", "true"))) {
            transform.apply(marked.get(0));
            assertThat(records)
                    .allSatisfy(record -> assertThat(transform.apply(record)).isSameAs(record));
        }

        // An edit that needs a line tells the end marker so, and changes nothing else.
        Transformation<SourceRecord> needsLine = configured(new DropLines<SourceRecord>(), "lines", "1-");
        SourceRecord marker = needsLine.apply(marked.get(1));
        assertThat(marker.headers().lastWithName("recsep.edits.end")).isNotNull();
        marker.headers().remove("recsep.edits.end");
        assertThat(marker).isEqualTo(marked.get(1));
        records.remove(marked.get(1));
        assertThat(records)
                .allSatisfy(record -> assertThat(needsLine.apply(record)).isSameAs(record));
    }

    @Test
    void anUntaggedValueOfOneLineHasNoPlaceToCountFrom() {
        SourceRecord record = configured(new ReplaceText<SourceRecord>(), "find", "^$|a", "with", "b")
                .apply(untagged(""));

        assertThat(record.value()).isEqualTo("b");
        assertThat(record.headers()).isEmpty();
        assertThatThrownBy(() -> configured(new Splice<SourceRecord>(), "find", "a", "insert", "b")
                        .apply(untagged("a")))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("a limit needs memory")
                .hasMessageContaining("recsep.file");
    }

    @Test
    void aValueThatSomeOtherTransformChangedLaterIsWrittenAsItIs() throws IOException {
        SourceRecord spliced = through(
                        split("a\n", LINES), configured(new Splice<SourceRecord>(), "line", "1", "insert", "x"))
                .get(0);
        SourceRecord masked =
                spliced.newRecord(spliced.topic(), null, null, "k", spliced.valueSchema(), "masked", null);

        assertThat(assembleText(List.of(masked))).isEqualTo("masked\n");
    }

    /** Exact. */
    @Test
    void rawBytesSurviveASinkThatReadsStringsAsBytes() throws IOException {
        byte[] file = {'a', -1, '\n'};
        SourceRecord sent = split(file, Pipeline.plan(file, UTF_8, SeparatorRule.AUTO, LINES), List.of())
                .get(0);
        SourceRecord received =
                sent.newRecord(sent.topic(), null, null, "k", null, Pipeline.Wire.STRING.valueBytes(sent), null);

        assertThat(Pipeline.assemble(List.of(received), Conversion.NONE)).isEqualTo(file);
    }

    private static void assertSinkRejects(List<SourceRecord> records, String message) {
        assertThatThrownBy(() -> assembleText(records))
                .isInstanceOf(UnwritableTextException.class)
                .hasMessageContaining(message);
    }
}
