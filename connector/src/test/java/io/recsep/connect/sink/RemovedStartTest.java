package io.recsep.connect.sink;

import static io.recsep.connect.Wire.file;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.Wire;
import io.recsep.smt.DropLines;
import io.recsep.smt.Splice;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.connect.sink.SinkRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A sink task gets files whose first records transforms have removed, and has to know if it has all the others. */
class RemovedStartTest {
    private static final String LAST = "last=true";
    private static final String MARKED = "start.seen=true";
    private static final String UNWRITABLE = "€";

    @TempDir
    Path out;

    private SinkRun sink;

    @BeforeEach
    void start() {
        sink = new SinkRun(out, "on.gap=allow", "output.charset=US-ASCII");
    }

    @AfterEach
    void stop() {
        sink.close();
    }

    @Test
    void aNewSinkRemovesTheTopicsFirstRecord() {
        sink.topic.addAll(List.of(line(1, "#"), line(2, "x", LAST)));
        restartRemoving("lines", "1");

        assertThat(sink.run(20)).containsEntry("b", "x\n");
        assertThat(sink.notices()).isEmpty();
    }

    /** Loud. The check of the topic shows the new transform what the old one has removed. */
    @ParameterizedTest
    @CsvSource({"1,false", "1-2,true"})
    void aLineThatOnlyTheFormerTransformRemovedIsMissed(String removedNow, boolean published) {
        restartRemoving("find", "^#");
        sink.write(file("a"));
        sink.write(line(1, "#"), line(2, "#"));
        sink.run(20);
        restartRemoving("lines", removedNow);
        sink.write(line(3, "x", LAST));

        assertThat(sink.run(20).containsKey("b")).isEqualTo(published);
        assertThat(sink.notices())
                .hasSize(published ? 0 : 1)
                .allMatch(said -> said.contains("first lines are missing"));
    }

    /** Loud. The check reads a batch with line 1, and then jumps over line 2. */
    @Test
    void aLineThatTheNewTransformNeverGetsIsMissed() {
        restartRemoving("find", "^#");
        sink.write(other(1, "a"));
        sink.run(3);
        sink.write(other(2, "#"), other(3, "#"), other(4, "a"));
        List<Wire> records = new ArrayList<>(List.of(line(1, "#")));
        IntStream.range(5, 1200).forEach(number -> records.add(other(number, "a")));
        records.addAll(List.of(line(2, "#"), other(1200, "a")));
        sink.write(records);
        restartRemoving("lines", "1");
        sink.run(20);
        sink.write(line(3, "x", LAST));

        assertThat(sink.run(20)).doesNotContainKey("b");
        assertThat(sink.notices()).anyMatch(said -> said.contains(" b: ") && said.contains("first lines are missing"));
    }

    /** Loud. Line 3 was to be the third that is no comment, and only the checkpoint knows that there were such. */
    @Test
    void aFileWhoseStartAFormerChainRemovedIsRejected() {
        restartRemoving("find", "^#");
        sink.write(line(1, "#"), file("a"));
        restartSplicingAfter(3);
        restartSplicingAfter(3);

        assertThat(sink.write(line(2, "x"), line(3, "y"), line(4, "z", LAST), file("c")))
                .containsOnlyKeys("a", "c");
        assertThat(sink.notices()).singleElement().asString().contains("first lines are missing", "A former config");
    }

    /** Loud. */
    @Test
    void aFormerChainIsForgottenOnceStagedFilesWouldHaveExpired() {
        restartRemoving("find", "^#");
        sink.write(file("a"));
        restartSplicingAfter(3);
        sink.host.sleep(Duration.ofDays(7).toMillis());
        restartSplicingAfter(3);

        assertThat(sink.write(line(2, "x"), line(3, "y", LAST))).containsEntry("b", "x\ny\nnew\n");
        assertThat(sink.notices()).singleElement().asString().contains("first lines are missing");
    }

    /** Loud. No record of the file has come while the sink had that chain. */
    @Test
    void aFileFromWhoseMiddleItRemovedTheLineOfAnEditIsRejected() {
        sink.write(line(1, "x"));
        restartRemoving("find", "^#");
        sink.write(line(2, "#"), file("a"));
        restartSplicingAfter(2);

        assertThat(sink.write(line(3, "y", LAST))).containsOnlyKeys("a");
        assertThat(sink.notices()).singleElement().asString().contains("lines are missing");
    }

    /** Loud. */
    @Test
    void aSinkThatNeverHadOnePublishesAFileWhoseStartIsLost() {
        restartSplicingAfter(3);

        assertThat(sink.write(line(2, "x"), line(3, "y", LAST))).containsEntry("b", "x\ny\nnew\n");
        assertThat(sink.notices()).singleElement().asString().contains("first lines are missing");
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void aFileThatWasRejectedGetsAnotherChanceFromItsFirstKeptLine(int firstKept) {
        sink.write(line(2, UNWRITABLE, MARKED, "chain=rf/0/0"), line(4, "y", LAST, "chain=rf/0/0"));

        assertThat(sink.write(line(firstKept, "x", MARKED), line(4, "y", LAST))).containsEntry("b", "x\ny\n");
        assertThat(sink.notices()).singleElement().asString().contains("US-ASCII");
    }

    /** A sink's predicate marks the first record that gets another answer, though earlier ones are kept. */
    @Test
    void aRejectedFileGetsNoChanceFromAMarkInMidFile() {
        assertThat(sink.write(line(1, UNWRITABLE), line(2, "x", MARKED, "start.offset=0"), line(3, "y", LAST)))
                .isEmpty();
        assertThat(sink.notices()).singleElement().asString().contains("US-ASCII");
    }

    /** The former task has had line 1, and this one has not. */
    @Test
    void aRejectedFileGetsNoChanceFromAMarkMadeOfSkippedRecords() {
        sink.write(line(1, UNWRITABLE), file("a"));
        sink.stop();
        sink.restart();

        assertThat(sink.write(line(2, "x", MARKED, "start.offset=0"), line(3, "y", LAST)))
                .containsOnlyKeys("a");
    }

    /** Loud. */
    @Test
    void aRejectedFileThatComesAgainWithNoSignOfItsStartIsWarnedOf() {
        sink.write(line(2, UNWRITABLE), line(3, "y", LAST));
        sink.stop();
        sink.restart();

        assertThat(sink.write(line(2, "x"), line(3, "y", LAST))).isEmpty();
        assertThat(sink.notices()).singleElement().asString().contains("stays rejected");
    }

    /** Loud. The first rejection advises setting {@code on.gap=allow}. */
    @Test
    void aFileThatWasRejectedBeforeGapsWereAllowedIsWarnedOf() {
        sink.stop();
        sink.restart("on.gap=reject");
        sink.write(line(2, "x"), line(3, "y", LAST));
        sink.stop();
        sink.restart("on.gap=allow");

        assertThat(sink.write(line(2, "x"), line(3, "y", LAST))).isEmpty();
        assertThat(sink.notices()).singleElement().asString().contains("stays rejected");
    }

    @Test
    void aRejectedFileThatGetsItsChanceAndFailsAgainIsNotWarnedOf() {
        sink.write(line(1, UNWRITABLE), line(2, "y", LAST), line(1, UNWRITABLE), line(2, "y", LAST));

        assertThat(sink.notices()).hasSize(2).allMatch(said -> said.contains("US-ASCII"));
    }

    private void restartRemoving(String setting, String value) {
        DropLines<SinkRecord> drop = new DropLines<>();
        drop.configure(Map.of(setting, value, "remove", "true"));
        sink.stop();
        sink.transforms = drop::apply;
        sink.restart(
                "transforms=" + setting,
                "transforms." + setting + ".type=" + DropLines.class.getName(),
                "transforms." + setting + "." + setting + "=" + value,
                "transforms." + setting + ".remove=true");
    }

    private void restartSplicingAfter(int line) {
        Splice<SinkRecord> splice = new Splice<>();
        splice.configure(Map.of("line", String.valueOf(line), "insert", "new"));
        sink.stop();
        sink.transforms = record -> record.key().equals("b") ? splice.apply(record) : record;
        sink.restart(
                "transforms=splice",
                "transforms.splice.type=" + Splice.class.getName(),
                "transforms.splice.line=" + line,
                "transforms.splice.insert=new");
    }

    private static Wire line(int number, String text, String... more) {
        List<String> headers = new ArrayList<>(List.of("chain=none"));
        headers.addAll(Arrays.asList(more));
        return Wire.line("b", "b", number, text, headers.toArray(String[]::new));
    }

    private static Wire other(int number, String text) {
        return Wire.line("other", "other", number, text, "chain=none");
    }
}
