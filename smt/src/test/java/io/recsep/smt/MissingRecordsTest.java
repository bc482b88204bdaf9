package io.recsep.smt;

import static io.recsep.smt.Link.sent;
import static io.recsep.smt.Pipeline.LINES;
import static io.recsep.smt.Pipeline.configured;
import static io.recsep.smt.Pipeline.following;
import static io.recsep.smt.Pipeline.split;
import static io.recsep.smt.Pipeline.through;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.connect.common.chain.ChainParser;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.LineObserver;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.SplitCursor;
import io.recsep.internal.record.SplitPlan;
import io.recsep.internal.record.assemble.FileAssembler;
import io.recsep.internal.record.edit.TransformChain;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.junit.jupiter.api.Test;

/** What the sink writes when it, or an edit, has not had every record of a file. */
class MissingRecordsTest {
    private static final SplitPlan.RecordOptions MARKED = new SplitPlan.RecordOptions(false, false, true, 0);
    private static final Link HEADING = Link.of("heading", "Splice", "line", "0", "insert", "id");
    private static final Link COMMENTS =
            Link.of("comments", "DropLines", "find", ".").under("^#");
    private static final Link THIRD =
            Link.of("third", "DropLines", "lines", "3").under("TOTAL");

    private final List<String> logged = Logged.fromNow();
    private final List<String> sinkSaid = new ArrayList<>();

    @Test
    void aFileWhoseFirstLineIsFilteredKeepsItsBomAndGetsItsNewFirstLine() throws IOException {
        List<SourceRecord> records = split("\ufeff# note\r\n1\r\n", MARKED);

        assertThat(written(header(filter(records, "^#")), FileAssembler.Gaps.ALLOWED))
                .isEqualTo("\ufeffid\r\n1\r\n");
        assertThat(written(filter(header(records), "^#"), FileAssembler.Gaps.ALLOWED))
                .isEqualTo("\ufeffid\r\n1\r\n");
    }

    @Test
    void aFileOfWhichAllIsFilteredStillGetsThatLine() throws IOException {
        assertThat(written(header(filter(split("# a\n# b\n", MARKED), "^#")), FileAssembler.Gaps.ALLOWED))
                .isEqualTo("id" + System.lineSeparator());
    }

    @Test
    void anInvertedPredicateKeepsOnlyTheMatchesAndTheEndMarker() throws IOException {
        List<SourceRecord> kept = through(
                split("a\nb\nc\n", MARKED),
                record -> null,
                configured(new LineMatches<SourceRecord>(), "find", "b", "invert", "true"),
                false);

        assertThat(kept).hasSize(2);
        assertThat(written(kept, FileAssembler.Gaps.ALLOWED)).isEqualTo("b\n");
    }

    /** Loud. */
    @Test
    void aFilterThatTakesALineWithTheOneSplicedAboveItSaysSo() throws IOException {
        filter(
                through(
                        split("1\n2\n", MARKED),
                        configured(new Splice<SourceRecord>(), "line", "0", "insert", "# made")),
                "^#");

        assertThat(logged).singleElement().asString().contains("several lines that disagree");
    }

    @Test
    void noPartOfALineWithAGapIsWritten() throws IOException {
        List<SourceRecord> all = split("a\n" + "x".repeat(2_500_000) + "\nb\n", MARKED);
        assertThat(all).hasSizeGreaterThan(5);

        for (int part = 1; part < all.size() - 2; part++) {
            List<SourceRecord> records = new ArrayList<>(all);
            records.remove(part);
            sinkSaid.clear();

            assertThat(written(records, FileAssembler.Gaps.ALLOWED).equals("a\nb\n"))
                    .as("without record %d", part)
                    .isTrue();
            assertThat(sinkSaid).containsOnly("line 2 is left out, since a part of it is missing");
        }
    }

    @Test
    void aNumberedEditThatIsAddedInMidFileDoesNotCountFromThere() throws IOException {
        List<SourceRecord> records =
                through(split("id\n1\n2\n3\n", LINES), configured(new DropLines<SourceRecord>(), "find", "#"));
        List<SourceRecord> changed = new ArrayList<>(records.subList(0, 2));
        changed.addAll(through(records.subList(2, 4), configured(new DropLines<SourceRecord>(), "lines", "1")));

        assertThatThrownBy(() -> written(changed, FileAssembler.Gaps.UNWANTED))
                .hasMessageContaining("Put the one with line numbers first");
        assertThat(written(following(changed, true), FileAssembler.Gaps.UNWANTED))
                .isEqualTo("id\n1\n2\n3\n");
        assertThat(sinkSaid).singleElement().asString().contains("the followed file goes on");
    }

    @Test
    void aSinkThatStartsInMidLogMakesNoEditThatCountsFromTheStart() throws IOException {
        List<SourceRecord> log = following(split("id\nid\n1\nid\n", LINES), true);
        log = through(log, configured(new DropLines<SourceRecord>(), "find", "id", "limit", "1"));
        log = through(log, configured(new DropLines<SourceRecord>(), "lines", "1"));

        assertThat(written(header(log).subList(2, 4), FileAssembler.Gaps.UNWANTED))
                .isEqualTo("1\nid\n");
        assertThat(sinkSaid).anyMatch(said -> said.contains("not made until the next rotation"));
    }

    /** Release 1.0.0 put such an edit's step text only on a file's first record. */
    @Test
    void aPrependWhoseStepTextFirstComesInMidFileInsertsNothing() throws IOException {
        List<SourceRecord> records =
                new ArrayList<>(header(split("a\nb\nc\n", LINES).subList(1, 3)));
        String editHeader =
                (String) records.get(0).headers().lastWithName("recsep.edits").value();
        records.get(0)
                .headers()
                .remove("recsep.edits")
                .addString("recsep.edits", editHeader.replaceFirst("[^/]+$", ""));

        assertThat(written(records, FileAssembler.Gaps.ALLOWED)).isEqualTo("b\nc\n");
    }

    @Test
    void aPrependUnderAPredicateGoesByTheFirstLineThatIsLeft() throws IOException {
        List<SourceRecord> records =
                through(split("#c\n1,a\n2,b\n", LINES), configured(new DropLines<SourceRecord>(), "find", "^#"));
        records = onMatches(records, "^\\d", configured(new Splice<SourceRecord>(), "line", "0", "insert", "id"));

        assertThat(written(records, FileAssembler.Gaps.UNWANTED)).isEqualTo("id\n1,a\n2,b\n");
    }

    /** The state is what release 1.0.0 saved after the first of these records. */
    @Test
    void aPrependIsStillMadeIfTheUpgradeComesBeforeAnyLineIsLeft() throws IOException {
        byte[] state = Base64.getDecoder()
                .decode("AAAAAAAAAAIAAAAAAAAAAAEABVVURi04AAAAAAEABVVURi04AAAAAAAAAAABAAxmOTljYjU3NGU0MmQAAmxmAAAAAAAA");
        List<SourceRecord> records =
                through(split("#c\n1,a\n", LINES), configured(new DropLines<SourceRecord>(), "find", "^#"));
        records = onMatches(records, "^\\d", configured(new Splice<SourceRecord>(), "line", "0", "insert", "id"));
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        FileAssembler upgraded = new FileAssembler(Conversion.NONE, file);
        upgraded.restore(new DataInputStream(new ByteArrayInputStream(state)), SplitCursor.NO_CHECKSUM, false);

        upgraded.write(
                ConnectRecords.read(records.get(1)),
                FileAssembler.Gaps.UNWANTED,
                TransformChain.NONE,
                LineObserver.NONE);

        assertThat(file.toString(UTF_8)).isEqualTo("id\n1,a\n");
    }

    /** The state is release 1.0.0's, for lines of a fixed length, so it shows no ending. */
    @Test
    void aPrependIsStillMadeIfTheUpgradeFindsTheOutputEmpty() throws IOException {
        byte[] state = Base64.getDecoder()
                .decode(
                        "AAAAAAAAAAIAAAAAAAAAAAEABVVURi04AAAAAAEABVVURi04AAAAAAAAAAABAAxmOTljYjU3NGU0MmQABG5vbmUAAAAAAAA=");
        byte[] fixed = "#c1a".getBytes(UTF_8);
        List<SourceRecord> records =
                split(fixed, Pipeline.plan(fixed, UTF_8, SeparatorRule.parse("fixed:2"), LINES), List.of());
        records = through(records, configured(new DropLines<SourceRecord>(), "find", "^#"));
        records = onMatches(records, "^\\d", configured(new Splice<SourceRecord>(), "line", "0", "insert", "id"));
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        FileAssembler upgraded = new FileAssembler(Conversion.NONE, file);
        upgraded.restore(new DataInputStream(new ByteArrayInputStream(state)), SplitCursor.NO_CHECKSUM, true);

        upgraded.write(
                ConnectRecords.read(records.get(1)),
                FileAssembler.Gaps.UNWANTED,
                TransformChain.NONE,
                LineObserver.NONE);

        assertThat(file.toString(UTF_8)).isEqualTo("id1a");
    }

    /**
     * Release 1.0.0 saved this state after a part of line 1 with both edits deferred, and then that line whole and
     * edited.
     */
    @Test
    void anEditThatRelease1LeftInsideALineHasNoLineToEnd() throws IOException {
        byte[] state = Base64.getDecoder()
                .decode("AAAAAAAAAAIAAAAAAAAAAAEABVVURi04AAINCgAAAQAFVVRGLTgAAAAAAAAAAAIADGI3NzNjNTdmNmZiNwACbGYA"
                        + "AAAADmRyb3AtbGluZXMmMiYyAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAABAAJsZgAAAAAAAAwxYmZkOTdkZjk4MzIA"
                        + "AAEAAAAPc2V0LWVuZGluZyZjcmxmAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAABAAAAAAA=");
        Link second = Link.of("second", "DropLines", "lines", "2");
        Link crlf = Link.of("crlf", "SetEnding", "recsep", "crlf");
        ByteArrayOutputStream rest = new ByteArrayOutputStream();
        FileAssembler upgraded = new FileAssembler(Conversion.NONE, rest);
        upgraded.restore(new DataInputStream(new ByteArrayInputStream(state)), SplitCursor.NO_CHECKSUM, false);

        for (SourceRecord record :
                sent(split("abc\nd\ne\n", LINES), second, crlf).subList(1, 3)) {
            upgraded.write(
                    ConnectRecords.read(record), FileAssembler.Gaps.UNWANTED, TransformChain.NONE, LineObserver.NONE);
        }

        assertThat(rest.toString(UTF_8)).isEqualTo("e\r\n");
    }

    /** Loud. */
    @Test
    void anEditThatIsPastTheEndIsWarnedOfThoughItsFirstRecordIsFiltered() throws IOException {
        for (String line : List.of("3", "4")) {
            List<SourceRecord> records = through(
                    split("#c\n1\n2\n", MARKED), configured(new Splice<SourceRecord>(), "line", line, "insert", "x"));

            assertThat(written(filter(records, "^#"), FileAssembler.Gaps.ALLOWED))
                    .isEqualTo(line.equals("3") ? "1\n2\nx\n" : "1\n2\n");
        }
        assertThat(sinkSaid).singleElement().asString().contains("may not have been made");
    }

    /** Loud. */
    @Test
    void aSpliceWhoseLineIsFilteredIsWarnedOf() throws IOException {
        for (String file : List.of("a\n#c\nb\n", "#c\n#d\na\nb\n")) {
            sinkSaid.clear();
            List<SourceRecord> records = through(
                    filter(split(file, MARKED), "^#"),
                    configured(new Splice<SourceRecord>(), "line", "2", "insert", "x"));

            assertThat(written(records, FileAssembler.Gaps.ALLOWED)).isEqualTo("a\nb\n");
            assertThat(sinkSaid).singleElement().asString().contains("may not have been made");
        }
    }

    /** Loud. A log has no end marker to say it. */
    @Test
    void aSpliceInAFollowedLogWhoseStartIsFilteredIsWarnedOf() throws IOException {
        List<SourceRecord> log = through(
                filter(following(split("#c\n#d\na\nb\n", LINES), true), "^#"),
                configured(new Splice<SourceRecord>(), "line", "2", "insert", "x"));

        assertThat(written(log, FileAssembler.Gaps.ALLOWED)).isEqualTo("a\nb\n");
        assertThat(sinkSaid).singleElement().asString().contains("may not have been made");
    }

    /** Loud. */
    @Test
    void aLimitIsWarnedOfThoughAllItsMatchesAreFiltered() throws IOException {
        Link splice = Link.of("splice", "Splice", "find", "^#", "insert", "x");
        for (List<SourceRecord> records :
                List.of(split("1\n#c\n2\n", MARKED), following(split("1\n#c\n2\n", LINES), true))) {
            sinkSaid.clear();

            assertThat(written(sent(records, splice, Link.filter("^#")), FileAssembler.Gaps.ALLOWED))
                    .isEqualTo("1\n2\n");
            assertThat(sinkSaid).isNotEmpty().allMatch(said -> said.contains("a limit or a range has not seen them"));
        }
    }

    @Test
    void aFilterThatIsFirstNeedsNoWarning() throws IOException {
        Link once = Link.of("once", "ReplaceText", "find", "x", "with", "y", "limit", "1");
        List<SourceRecord> records = sent(split("#x\nx\n#x\nx\n", MARKED), Link.filter("^#"), once, HEADING);

        assertThat(written(records, FileAssembler.Gaps.ALLOWED)).isEqualTo("id\ny\nx\n");
        assertThat(sinkSaid).isEmpty();
    }

    @Test
    void aFilterOfTombstonesHidesNoLineIfItIsKafkas() {
        Map<String, String> settings = Link.settings(List.of(HEADING, Link.filter("x")));
        settings.put("predicates.filter.type", "org.apache.kafka.connect.transforms.predicates.RecordIsTombstone");

        assertThat(ChainParser.of(settings)).isEqualTo(Link.listed(List.of(HEADING)));

        settings.put("transforms.filter.type", "com.example.ContentFilter");
        assertThat(ChainParser.of(settings).members()).hasSize(2);
    }

    /** Loud. */
    @Test
    void aLatePrependIsWarnedOfIfAnEditFollowsIt() throws IOException {
        Link mask = Link.of("mask", "ReplaceText", "find", "i", "with", "*");
        List<SourceRecord> records = sent(split("#c\n1\n2\n", MARKED), Link.filter("^#"), HEADING, mask);

        assertThat(written(records, FileAssembler.Gaps.ALLOWED)).isEqualTo("id\n1\n2\n");
        assertThat(sinkSaid).singleElement().asString().contains("That is right if the Splice is last");
    }

    /** Release 1.0.0 sent all parts of a line the way of the first, and its predicates left no sign on them. */
    @Test
    void anEditOnOnlyALinesLastPartIsNotMadeOnRecordsOfRelease1() throws IOException {
        byte[] file = "abc\nd\n".getBytes(UTF_8);
        List<SourceRecord> records =
                new ArrayList<>(split(file, Pipeline.plan(file, UTF_8, SeparatorRule.AUTO, LINES), List.of(2)));
        records.set(
                1,
                configured(new Splice<SourceRecord>(), "line", "1", "insert", "x")
                        .apply(records.get(1)));

        assertThat(written(records, FileAssembler.Gaps.UNWANTED)).isEqualTo("abc\nd\n");
    }

    /** Loud. The sink's own predicate gives the whole line's answer, and must not seem to speak for the other. */
    @Test
    void partsThatRelease1TestedDifferentlyAreRejectedBesideANewPredicate() throws IOException {
        byte[] file = "abc\nd\n".getBytes(UTF_8);
        List<SourceRecord> records =
                new ArrayList<>(split(file, Pipeline.plan(file, UTF_8, SeparatorRule.AUTO, LINES), List.of(2)));
        records.set(
                0,
                configured(new Splice<SourceRecord>(), "line", "1", "insert", "x")
                        .apply(records.get(0)));
        List<SourceRecord> tested = COMMENTS.run(records);

        assertThatThrownBy(() -> written(tested, FileAssembler.Gaps.UNWANTED))
                .hasMessageContaining("different answers");
    }

    /** Loud. */
    @Test
    void aLimitIsWarnedOfThoughItsRecordsAreFilteredUntilLater() throws IOException {
        List<SourceRecord> records = onMatches(
                split("#x\n1\nx\n", MARKED), "x", configured(new DropLines<SourceRecord>(), "find", "x", "limit", "1"));

        assertThat(written(filter(records, "^#"), FileAssembler.Gaps.ALLOWED)).isEqualTo("1\n");
        assertThat(sinkSaid).isNotEmpty().allMatch(said -> said.contains("a limit or a range has not seen them"));
    }

    @Test
    void aNumberedEditBehindOneThatDropsOtherLinesIsRejected() throws IOException {
        List<SourceRecord> all = sent(split("id\n#c\nTOTAL\nx\n", LINES), COMMENTS, THIRD);

        assertThatThrownBy(() -> written(all, FileAssembler.Gaps.UNWANTED))
                .hasMessageContaining("Put the one with line numbers first");
    }

    /** Loud, for the records of release 1.0.0. */
    @Test
    void aNumberedEditThatComesFirstIsMadeThoughNoRecordHasBeenThroughBoth() throws IOException {
        List<SourceRecord> records = sent(split("id\n#c\nTOTAL\nx\n", LINES), THIRD, COMMENTS);

        assertThat(written(records, FileAssembler.Gaps.UNWANTED)).isEqualTo("id\nx\n");
        assertThat(sinkSaid).isEmpty();

        records.forEach(record -> record.headers().remove(RecordHeaders.TESTED).remove("recsep.chain"));
        assertThat(written(records, FileAssembler.Gaps.UNWANTED)).isEqualTo("id\nx\n");
        assertThat(sinkSaid).singleElement().asString().contains("the file's own line numbers");
    }

    private static List<SourceRecord> onMatches(
            List<SourceRecord> records, String find, Transformation<SourceRecord> transform) {
        return through(records, transform::apply, configured(new LineMatches<SourceRecord>(), "find", find), false);
    }

    private static List<SourceRecord> header(List<SourceRecord> records) {
        return through(records, configured(new Splice<SourceRecord>(), "line", "0", "insert", "id"));
    }

    private static List<SourceRecord> filter(List<SourceRecord> records, String find) {
        return through(records, record -> null, configured(new LineMatches<SourceRecord>(), "find", find), false);
    }

    private String written(List<SourceRecord> records, FileAssembler.Gaps gaps) throws IOException {
        return new String(Pipeline.assemble(records, Conversion.NONE, gaps, sinkSaid), UTF_8);
    }
}
