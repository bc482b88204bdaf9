package io.recsep.smt;

import static io.recsep.smt.Pipeline.LINES;
import static io.recsep.smt.Pipeline.configured;
import static io.recsep.smt.Pipeline.cut;
import static io.recsep.smt.Pipeline.through;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.internal.format.Assembler;
import io.recsep.internal.format.Cursor;
import io.recsep.internal.format.LineObserver;
import io.recsep.internal.format.Tags;
import io.recsep.internal.write.Conversion;
import io.recsep.smt.internal.ConnectRecords;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.apache.kafka.connect.transforms.predicates.Predicate;
import org.junit.jupiter.api.Test;

/** How the sink tells a chain's edits apart, when two have the same settings or a predicate comes or goes. */
class EqualEditsTest {
    private static final String FILE = "a x\nb x\na x\nb x\n";

    private final List<String> logged = Logged.fromNow();
    private final List<String> sinkSaid = new ArrayList<>();

    @Test
    void eachOfTwoEqualEditsUnderItsOwnPredicateHasItsOwnLimit() throws IOException {
        List<SourceRecord> records = once(once(cut("a\nb\n" + FILE, LINES), "^a"), "^b");

        assertThat(written(records)).isEqualTo("a\nb\na y\nb y\na x\nb x\n");
        assertThat(sinkSaid).isNotEmpty().allMatch(said -> said.contains("the same edit is in the chain twice"));
        assertThat(logged).allMatch(warning -> warning.contains("a limit needs memory"));
    }

    /** Loud. */
    @Test
    void theFileIsRefusedIfOneTurnsUpAfterTheOtherHasCounted() throws IOException {
        List<SourceRecord> records = once(once(cut(FILE, LINES), "^a"), "^b");

        assertThatThrownBy(() -> written(records)).hasMessageContaining("at another place in the chain");
    }

    @Test
    void theSecondKeepsItsLimitWhileTheFirstIsHeldBack() throws IOException {
        assertThat(written(through(once(cut(FILE, LINES), "^b"), firstX()))).isEqualTo("a y\nb y\na x\nb x\n");
    }

    /** Loud, since two equal edits give the same records if the first has one of Kafka's predicates. */
    @Test
    void anEditCountsOnWhenItIsMovedPastAPredicate() throws IOException {
        List<SourceRecord> all = cut(FILE, LINES);
        List<SourceRecord> records = new ArrayList<>(tested(through(all.subList(0, 2), firstX())));
        records.addAll(through(tested(all.subList(2, 4)), firstX()));

        assertThat(written(records)).isEqualTo("a y\nb x\na x\nb x\n");
        assertThat(sinkSaid).singleElement().asString().contains("at another place in the chain");
    }

    /** Loud. */
    @Test
    void aFollowedLogCountsOnWhereThatCouldBeAnotherEdit() throws IOException {
        List<SourceRecord> all = Pipeline.following(cut(FILE, LINES), true);
        List<SourceRecord> records = new ArrayList<>(tested(through(tested(all.subList(0, 2)), firstX())));
        records.addAll(through(tested(tested(all.subList(2, 4))), firstX()));

        assertThat(written(records)).isEqualTo("a y\nb x\na x\nb x\n");
        assertThat(sinkSaid).singleElement().asString().contains("at another place in the chain");
    }

    /** Loud. The second still owes its line, and is taken for the first, which has been made. */
    @Test
    void oneOfTwoEqualPrependsIsRemovedWhileAllLinesAreDropped() throws IOException {
        List<SourceRecord> all = cut(FILE, LINES);
        List<SourceRecord> records = new ArrayList<>(droppedAndHeaded(through(all.subList(0, 1), heading())));
        records.addAll(droppedAndHeaded(all.subList(1, 4)));

        written(records);

        assertThat(sinkSaid).isNotEmpty().allMatch(said -> said.contains("the same edit is in the chain twice"));
    }

    /** The state was saved after the first three of these records, and every later version must open it. */
    @Test
    void savedNamesStillTellTheTwoApart() throws IOException {
        byte[] state = Base64.getDecoder()
                .decode("AAAAAAAAAAQAAAAAAAAAAAEABVVURi04AAEKAAADAAVVVEYtOAAAAAAAAAAAAgASZTA3OGZiYTM3NWFmL3MvMS8yAAJs"
                        + "ZgAAAAANcmVwbGFjZSZ4JnkmMQAAAAAAAAABAAAAAAAAAAAAAAAAAAAAAwACbGYAAAAAAAABAAAAEmUwNzhmYmEzNzVh"
                        + "Zi9zLzIvMgACbGYAAAAAAAABBAAAAAVGSVJTVAEBABJlMDc4ZmJhMzc1YWYvcy8xLzIAAAAAAAAAAAAABVVURi04AAAA"
                        + "AA==");
        List<SourceRecord> records = once(once(cut("a\nb\n" + FILE, LINES), "^a"), "^b");
        ByteArrayOutputStream rest = new ByteArrayOutputStream();
        Assembler assembler = new Assembler(Conversion.NONE, rest);
        assembler.restore(new DataInputStream(new ByteArrayInputStream(state)), Cursor.NO_CHECKSUM, false);

        for (SourceRecord record : records.subList(3, 6)) {
            assembler.write(ConnectRecords.read(record), Assembler.Gaps.UNWANTED, LineObserver.NONE);
        }

        assertThat(rest.toString(UTF_8)).isEqualTo("b y\na x\nb x\n");
    }

    @Test
    void anEditCountsOnWhenAPredicateIsAddedBeforeIt() throws IOException {
        List<SourceRecord> all = cut(FILE, LINES);
        List<SourceRecord> records = new ArrayList<>(once(all.subList(0, 2), "^a"));
        records.addAll(once(tested(all.subList(2, 4)), "^a"));

        assertThat(written(records)).isEqualTo("a y\nb x\na x\nb x\n");
        assertThat(sinkSaid).isEmpty();
    }

    @Test
    void anEditCountsOnFromTheRecordsOfRelease1() throws IOException {
        List<SourceRecord> records = through(cut(FILE, LINES), firstX());
        records = once(records, "^b");
        records.subList(0, 2).forEach(record -> record.headers().remove(Tags.TESTED));

        assertThat(written(records)).isEqualTo("a y\nb y\na x\nb x\n");
    }

    /** Connect does this after a send that failed. */
    @Test
    void aRecordThatGoesThroughTheChainAgainKeepsItsTrail() throws IOException {
        SourceRecord record = cut(FILE, LINES).get(0);
        List<Predicate<SourceRecord>> chain = List.of(matches("a"), matches("b"));

        chain.forEach(predicate -> predicate.test(record));
        chain.forEach(predicate -> predicate.test(record));

        assertThat(record.headers().lastWithName(Tags.TESTED).value()).isEqualTo("s0.s0");
    }

    @Test
    void anotherProducersRecordGetsNoTrail() {
        SourceRecord record = Pipeline.untagged("a");

        assertThat(matches("a").test(record)).isTrue();
        assertThat(record.headers()).isEmpty();
    }

    private static List<SourceRecord> once(List<SourceRecord> records, String onLines) {
        return through(records, firstX()::apply, matches(onLines), false);
    }

    /** Sends records past another transform that has a predicate. */
    private static List<SourceRecord> tested(List<SourceRecord> records) {
        return through(records, record -> record, matches("z"), false);
    }

    private static List<SourceRecord> droppedAndHeaded(List<SourceRecord> records) {
        Transformation<SourceRecord> drop =
                configured(new DropLines<SourceRecord>(), "from", "<", "until", ">", "invert", "true");
        return through(through(records, drop), heading());
    }

    private static Transformation<SourceRecord> heading() {
        return configured(new Splice<SourceRecord>(), "line", "0", "insert", "id");
    }

    private static Transformation<SourceRecord> firstX() {
        return configured(new ReplaceText<SourceRecord>(), "find", "x", "with", "y", "limit", "1");
    }

    private static Predicate<SourceRecord> matches(String find) {
        return configured(new LineMatches<SourceRecord>(), "find", find);
    }

    private String written(List<SourceRecord> records) throws IOException {
        return new String(Pipeline.assemble(records, Conversion.NONE, Assembler.Gaps.UNWANTED, sinkSaid), UTF_8);
    }
}
