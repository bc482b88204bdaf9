package io.recsep.smt;

import static io.recsep.smt.Link.sent;
import static io.recsep.smt.Pipeline.BLOCKS;
import static io.recsep.smt.Pipeline.LINES;
import static io.recsep.smt.Pipeline.following;
import static io.recsep.smt.Pipeline.split;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.SeparatorRule;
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
import java.util.stream.Stream;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.Test;

/** What the sink writes when a connector's transforms are changed in mid-file. */
class ChangedChainTest {
    private static final String FILE = "a x\nb x\na x\nb x\n";
    private static final Link FIRST_X = Link.of("once", "ReplaceText", "find", "x", "with", "y", "limit", "1");
    private static final Link MASK = Link.of("mask", "ReplaceText", "find", "b", "with", "*");
    private static final Link NO_A = Link.of("drop", "DropLines", "find", "^a");
    private static final Link HEADING = Link.of("heading", "Splice", "line", "0", "insert", "id");

    private final List<String> sinkSaid = new ArrayList<>();

    @Test
    void anEditCountsOnWhenItIsRenamedOrMovedOrGetsAPredicate() throws IOException {
        for (List<Link> next : List.of(
                List.of(FIRST_X.named("other"), MASK),
                List.of(MASK, FIRST_X),
                List.of(MASK.under("b"), FIRST_X),
                List.of(MASK.under("b"), FIRST_X.under("a")))) {
            assertThat(written(changedAt(2, List.of(FIRST_X.under(".")), next))).isEqualTo("a y\nb x\na x\n* x\n");
        }
        assertThat(sinkSaid).isEmpty();
    }

    @Test
    void aHeadingAndADroppedFirstLineOutlastAChangeBesideThem() throws IOException {
        Link first = Link.of("first", "DropLines", "lines", "1");

        assertThat(written(changedAt(2, List.of(first, HEADING), List.of(MASK, first, NO_A, HEADING))))
                .isEqualTo("id\nb x\n* x\n");
        assertThat(sinkSaid).isEmpty();
    }

    @Test
    void anEditThatComesBackHasNoOpenRange() throws IOException {
        Link range = Link.of("range", "DropLines", "from", "<", "until", ">");
        List<SourceRecord> log = following(split("<\n>\n1\n", LINES), true);
        List<SourceRecord> start = join(sent(log.subList(0, 1), range), sent(log.subList(1, 2)));

        assertThat(written(join(start, sent(log.subList(2, 3), range)))).isEqualTo(">\n1\n");
        assertThat(sinkSaid).isEmpty();
    }

    /** A source with no transforms says so only on a file's first record. */
    @Test
    void anEditThatComesBackOnASinkThatMissedTheFirstLineHasNoOpenRange() throws IOException {
        Link range = Link.of("range", "DropLines", "from", "<", "until", ">");
        List<SinkRecord> log = carried(sent(following(split("0\n<\n>\n1\n", LINES), true)));
        List<SinkRecord> records = List.of(
                range.run(log.subList(1, 2)).get(0),
                log.get(2),
                range.run(log.subList(3, 4)).get(0));

        assertThat(Pipeline.assemble(
                        records,
                        index -> index == 1 ? TransformChain.NONE : Link.listed(List.of(range)),
                        Conversion.NONE,
                        FileAssembler.Gaps.UNWANTED,
                        sinkSaid))
                .asString(UTF_8)
                .isEqualTo(">\n1\n");
    }

    @Test
    void anEditThatIsCorrectedNoLongerFailsTheFile() throws IOException {
        List<Link> mistyped = List.of(
                Link.of("splice", "Splice", "line", "30", "insert", "new"),
                Link.of("range", "DropLines", "from", "^b", "until", "z"));
        List<Link> corrected = List.of(Link.of("splice", "Splice", "line", "3", "insert", "new"));

        assertThat(written(changedAt(2, mistyped, corrected))).isEqualTo("a x\na x\nnew\nb x\n");
    }

    @Test
    void equalEditsKeepTheirCountsWhenTheChainChangesAfterThem() throws IOException {
        Link onA = FIRST_X.under("^a");
        Link onB = FIRST_X.named("two").under("^b");

        assertThat(written(changedAt(1, List.of(onA, onB), List.of(onA, onB, MASK))))
                .isEqualTo("a y\n* y\na x\n* x\n");
        assertThat(sinkSaid).isEmpty();
    }

    /** Loud. */
    @Test
    void aChangeBeforeEqualEditsRejectsAFileAndALogGoesOnWithoutThem() throws IOException {
        Link onB = FIRST_X.named("two").under("^b");
        List<Link> both = List.of(FIRST_X.under("^a"), onB);
        List<SourceRecord> log = following(split(FILE, LINES), true);

        assertRejected(changedAt(1, both, List.of(onB)), "at line 2, and they have the same edit twice");
        assertThat(written(join(sent(log.subList(0, 1), both), sent(log.subList(1, 4), onB))))
                .isEqualTo("a y\nb x\na x\nb x\n");
        assertThat(sinkSaid).singleElement().asString().startsWith("the followed file goes on, but the transforms");
    }

    /** Loud. */
    @Test
    void movingOneOfTwoEqualEditsToTheSinkRejectsTheFile() throws IOException {
        List<Link> both = List.of(FIRST_X.under("^a"), FIRST_X.named("two").under("^b"));
        List<SourceRecord> all = split(FILE, LINES);
        List<SinkRecord> records = carried(sent(all.subList(0, 2), both));
        records.addAll(both.get(1).run(carried(sent(all.subList(2, 4), both.get(0)))));
        TransformChain onSink = Link.listed(both.subList(1, 2));

        assertThatThrownBy(() -> Pipeline.assemble(
                        records,
                        index -> index < 2 ? TransformChain.NONE : onSink,
                        Conversion.NONE,
                        FileAssembler.Gaps.UNWANTED,
                        sinkSaid))
                .hasMessageContaining("the same edit twice");
    }

    /** Loud. */
    @Test
    void aNumberedEditThatMissedWhatARemovedEditDroppedRejectsTheFile() throws IOException {
        Link third = Link.of("third", "DropLines", "lines", "3").under("^a");

        assertRejected(changedAt(2, List.of(NO_A, third), List.of(third)), "has lost its count");
    }

    /** Loud. It removes the records that would show how it counts now. */
    @Test
    void aNumberedEditThatLosesItsCountAndRemovesTheRestRejectsTheFile() throws IOException {
        Link firstTwo = Link.of("keep", "DropLines", "lines", "1-2", "invert", "true", "remove", "true");
        List<SourceRecord> all = split(FILE, new SplitPlan.RecordOptions(false, false, true, 0));
        List<SinkRecord> records =
                carried(join(sent(all.subList(0, 2), NO_A, firstTwo), sent(all.subList(2, 5), firstTwo)));

        assertThatThrownBy(() -> Pipeline.assemble(records, Conversion.NONE, FileAssembler.Gaps.ALLOWED, sinkSaid))
                .hasMessageContaining("has lost its count");
    }

    /** Loud. */
    @Test
    void aChangeBeforeAHeadingIsWrittenRejectsTheFile() throws IOException {
        assertRejected(changedAt(1, List.of(NO_A, HEADING), List.of(NO_A, HEADING, MASK)), "still to come");
    }

    /** Loud. */
    @Test
    void aChangeInsideALineRejectsTheFileThoughTheSourceHadNoTransforms() throws IOException {
        byte[] file = "abc\nd\n".getBytes(UTF_8);
        List<SourceRecord> all = split(file, Pipeline.plan(file, UTF_8, SeparatorRule.AUTO, LINES), List.of(2));

        assertRejected(join(sent(all.subList(0, 1)), sent(all.subList(1, 3), MASK)), "a part of that line");
    }

    @Test
    void anUpgradeInsideALineIsNoChange() throws IOException {
        byte[] file = "abc\nd\n".getBytes(UTF_8);
        List<SourceRecord> records =
                sent(split(file, Pipeline.plan(file, UTF_8, SeparatorRule.AUTO, LINES), List.of(2)), MASK);
        records.get(0).headers().remove("recsep.chain");

        assertThat(written(records)).isEqualTo("a*c\nd\n");
        assertThat(sinkSaid).isEmpty();
    }

    /** Loud. */
    @Test
    void repeatedLinesInABlockRejectTheFileOnlyIfAnEditCountsThem() throws IOException {
        List<SourceRecord> start = split(FILE, LINES).subList(0, 1);
        Link second = Link.of("second", "DropLines", "lines", "2");

        assertThat(written(join(sent(start), sent(split(FILE, BLOCKS), NO_A)))).isEqualTo("a x\nb x\nb x\n");
        assertRejected(join(sent(start, second), sent(split(FILE, BLOCKS), NO_A, second)), "have come again");
    }

    /**
     * The state was saved after line 2, where the first of two equal edits was removed. Later releases must read it.
     */
    @Test
    void aSavedStateKnowsItsChainAndWhereThatChanged() throws IOException {
        byte[] state = Base64.getDecoder()
                .decode("AAAAAAAAAAMAAAAAAAAAAAEABVVURi04AAEKAAALABplbWd0L2UwNzhmYmEzNzVhZi9mNjgxMjEzZAAEbm9uZQAA"
                        + "AAAAAAACAAEADGUwNzhmYmEzNzVhZgAFVVRGLTgAAAAAAAAAAAEAEGUwNzhmYmEzNzVhZi9zLzEAAAAAAAANcmVw"
                        + "bGFjZSZ4JnkmMQAAAAAAAAABAAAAAAAAAAAAAAAAAAAAAQACbGYAAAAAAAAACQAAAAVGSVJTVAEAAAAAAAAAAAAA"
                        + "AAVVVEYtOAAAAAA=");
        List<SourceRecord> again =
                sent(following(split(FILE, BLOCKS), true), FIRST_X.named("two").under("x"));
        ByteArrayOutputStream rest = new ByteArrayOutputStream();
        FileAssembler assembler = new FileAssembler(Conversion.NONE, rest);
        assembler.restore(new DataInputStream(new ByteArrayInputStream(state)), SplitCursor.NO_CHECKSUM, false);

        assembler.write(
                ConnectRecords.read(again.get(0)),
                FileAssembler.Gaps.UNWANTED,
                TransformChain.NONE,
                Pipeline.observer(sinkSaid));

        assertThat(rest.toString(UTF_8)).isEqualTo("a x\nb x\n");
        assertThat(sinkSaid).anyMatch(said -> said.contains("the transforms were changed in mid-file"));
    }

    @Test
    void aBorrowedEndingIsTheSameForAllOfALinesNewBreaks() throws IOException {
        Link breaks =
                Link.of("breaks", "ReplaceText", "find", "b", "with", "\\n").under("b");
        Link tilde = Link.of("tilde", "SetEnding", "recsep", "~").under("b|^$|c");

        assertThat(written(sent(split("a\ncbcbc", LINES), breaks, tilde))).isEqualTo("a\nc~c~c");
    }

    private void assertRejected(List<SourceRecord> records, String reason) {
        assertThatThrownBy(() -> written(records))
                .hasMessageStartingWith("the transforms were changed")
                .hasMessageContaining(reason);
    }

    private static List<SourceRecord> changedAt(int record, List<Link> before, List<Link> after) throws IOException {
        List<SourceRecord> all = split(FILE, LINES);
        return join(sent(all.subList(0, record), before), sent(all.subList(record, all.size()), after));
    }

    private static List<SourceRecord> join(List<SourceRecord> first, List<SourceRecord> rest) {
        return Stream.concat(first.stream(), rest.stream()).toList();
    }

    private static List<SinkRecord> carried(List<SourceRecord> records) {
        return new ArrayList<>(records.stream().map(Pipeline.Wire.STRING::carry).toList());
    }

    private String written(List<SourceRecord> records) throws IOException {
        return new String(
                Pipeline.assemble(carried(records), Conversion.NONE, FileAssembler.Gaps.UNWANTED, sinkSaid), UTF_8);
    }
}
