package io.recsep.smt;

import static io.recsep.smt.Link.sent;
import static io.recsep.smt.Pipeline.LINES;
import static io.recsep.smt.Pipeline.configured;
import static io.recsep.smt.Pipeline.split;
import static io.recsep.smt.Pipeline.through;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.connect.common.chain.ChainParser;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.record.LineObserver;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.SplitCursor;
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
import org.apache.kafka.connect.transforms.predicates.Predicate;
import org.junit.jupiter.api.Test;

/** How the sink tells a chain's edits apart, when two have the same settings. */
class EqualEditsTest {
    private static final String FILE = "a x\nb x\na x\nb x\n";
    private static final Link FIRST_X = Link.of("one", "ReplaceText", "find", "x", "with", "y", "limit", "1");
    private static final Link ON_A = FIRST_X.under("^a");
    private static final Link ON_B = FIRST_X.named("two").under("^b");

    private final List<String> logged = Logged.fromNow();
    private final List<String> sinkSaid = new ArrayList<>();

    @Test
    void eachOfTwoEqualEditsUnderItsOwnPredicateHasItsOwnLimit() throws IOException {
        assertThat(written(sent(split(FILE, LINES), ON_A, ON_B))).isEqualTo("a y\nb y\na x\nb x\n");
        assertThat(sinkSaid).isEmpty();
        assertThat(logged).allMatch(warning -> warning.contains("a limit needs memory"));
    }

    @Test
    void theSecondKeepsItsLimitWhileTheFirstIsHeldBack() throws IOException {
        assertThat(written(sent(split(FILE, LINES), ON_B, FIRST_X))).isEqualTo("a y\nb y\na x\nb x\n");
        assertThat(sinkSaid).isEmpty();
    }

    /** Loud. Kafka's predicates add no header, and only HasHeaderKey can differ between the records of one file. */
    @Test
    void twoThatAreUnderKafkasHasHeaderKeyAreWarnedOf() throws IOException {
        for (String predicate : List.of("TopicNameMatches", "HasHeaderKey")) {
            assertThat(sinkSaid).isEmpty();
            Map<String, String> settings = Link.settings(List.of(ON_A, ON_B));
            for (String alias : List.of("one", "two")) {
                settings.put(
                        "predicates." + alias + ".type", "org.apache.kafka.connect.transforms.predicates." + predicate);
            }

            written(through(Link.withChain(split(FILE, LINES), ChainParser.of(settings)), firstX()));
        }
        assertThat(sinkSaid).isNotEmpty().allMatch(said -> said.contains("the same edit is in the chain twice"));
    }

    /** Loud. */
    @Test
    void twoThatRelease1TookForOneAreWarnedOf() throws IOException {
        List<SourceRecord> records = sent(split(FILE, LINES), ON_A, ON_B);
        records.subList(0, 2).forEach(EqualEditsTest::asFromRelease1);

        written(records);

        assertThat(sinkSaid).isNotEmpty().allMatch(said -> said.contains("the same edit is in the chain twice"));
    }

    @Test
    void theCountOfRelease1GoesToTheOneThatComesFirstAfterTheUpgrade() throws IOException {
        List<SourceRecord> records = sent(split("x\nx\nb x\n", LINES), ON_B, FIRST_X);
        asFromRelease1(records.get(0));

        assertThat(written(records)).isEqualTo("y\nx\nb y\n");
    }

    /** Loud. That happens when the settings change while the source is paused, and its task restarts. */
    @Test
    void twoThatTheSourcesListLacksAreWarnedOf() throws IOException {
        for (List<Link> listed : List.of(List.<Link>of(), List.of(ON_A))) {
            sinkSaid.clear();

            written(ON_B.run(ON_A.run(Link.withChain(split(FILE, LINES), Link.listed(listed)))));

            assertThat(sinkSaid).isNotEmpty().allMatch(said -> said.contains("the same edit is in the chain twice"));
        }
    }

    /** The state was saved after the first three of these records, and every later version must open it. */
    @Test
    void savedIdentitiesStillTellTheTwoApart() throws IOException {
        byte[] state = Base64.getDecoder()
                .decode("AAAAAAAAAAQAAAAAAAAAAAEABVVURi04AAEKAAADAAVVVEYtOAAAAAAAAAAAAgASZTA3OGZiYTM3NWFmL3MvMS8yAAJs"
                        + "ZgAAAAANcmVwbGFjZSZ4JnkmMQAAAAAAAAABAAAAAAAAAAAAAAAAAAAAAwACbGYAAAAAAAABAAAAEmUwNzhmYmEzNzVh"
                        + "Zi9zLzIvMgACbGYAAAAAAAABBAAAAAVGSVJTVAEBABJlMDc4ZmJhMzc1YWYvcy8xLzIAAAAAAAAAAAAABVVURi04AAAA"
                        + "AA==");
        List<SourceRecord> records = sent(split("a\nb\n" + FILE, LINES), ON_A, ON_B);
        ByteArrayOutputStream rest = new ByteArrayOutputStream();
        FileAssembler assembler = new FileAssembler(Conversion.NONE, rest);
        assembler.restore(new DataInputStream(new ByteArrayInputStream(state)), SplitCursor.NO_CHECKSUM, false);

        for (SourceRecord record : records.subList(3, 6)) {
            assembler.write(
                    ConnectRecords.read(record), FileAssembler.Gaps.UNWANTED, TransformChain.NONE, LineObserver.NONE);
        }

        assertThat(rest.toString(UTF_8)).isEqualTo("b y\na x\nb x\n");
    }

    @Test
    void anEditCountsOnFromTheRecordsOfRelease1() throws IOException {
        List<SourceRecord> records = sent(split(FILE, LINES), ON_A);
        records.subList(0, 2).forEach(EqualEditsTest::asFromRelease1);

        assertThat(written(records)).isEqualTo("a y\nb x\na x\nb x\n");
        assertThat(sinkSaid).isEmpty();
    }

    /** Connect does this after a send that failed. */
    @Test
    void aRecordThatGoesThroughTheChainAgainKeepsItsTestedHeader() throws IOException {
        SourceRecord record = split(FILE, LINES).get(0);
        List<Predicate<SourceRecord>> chain = List.of(matches("a"), matches("b"));

        chain.forEach(predicate -> predicate.test(record));
        chain.forEach(predicate -> predicate.test(record));

        assertThat(record.headers().lastWithName(RecordHeaders.TESTED).value()).isEqualTo("s0.s0");
    }

    @Test
    void anotherProducersRecordGetsNoTestedHeader() {
        SourceRecord record = Pipeline.untagged("a");

        assertThat(matches("a").test(record)).isTrue();
        assertThat(record.headers()).isEmpty();
    }

    private static void asFromRelease1(SourceRecord record) {
        record.headers().remove(RecordHeaders.TESTED).remove("recsep.chain");
    }

    private static Transformation<SourceRecord> firstX() {
        return FIRST_X.change().create();
    }

    private static Predicate<SourceRecord> matches(String find) {
        return configured(new LineMatches<SourceRecord>(), "find", find);
    }

    private String written(List<SourceRecord> records) throws IOException {
        return new String(Pipeline.assemble(records, Conversion.NONE, FileAssembler.Gaps.UNWANTED, sinkSaid), UTF_8);
    }
}
