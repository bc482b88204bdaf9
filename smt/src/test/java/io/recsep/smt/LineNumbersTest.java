package io.recsep.smt;

import static io.recsep.smt.Link.sent;
import static io.recsep.smt.Pipeline.LINES;
import static io.recsep.smt.Pipeline.following;
import static io.recsep.smt.Pipeline.split;
import static io.recsep.smt.Pipeline.values;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.internal.lines.Conversion;
import io.recsep.internal.record.SplitPlan;
import io.recsep.internal.record.assemble.FileAssembler;
import io.recsep.internal.record.edit.TransformChain;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An edit changes no line by numbers that may be wrong, since a followed log cannot be rejected afterwards. */
class LineNumbersTest {
    private static final String WAITS = "since the line's number is not known";
    private static final String BY_THE_FILE = "it goes by the file's own line numbers";
    private static final Link HEADING = Link.of("heading", "Splice", "line", "0", "insert", "id");

    private final List<String> logged = Logged.fromNow();
    private final List<String> sinkSaid = new ArrayList<>();

    /** Loud. The edit means the second line that is not a comment. */
    @ParameterizedTest
    @CsvSource({"false,false", "false,true", "true,false", "true,true"})
    void behindAPredicateOnTheSourceNoOtherLineIsDropped(boolean firstRemoves, boolean secondRemoves)
            throws IOException {
        List<Link> chain = List.of(comments(firstRemoves), drop("2", secondRemoves));
        List<SourceRecord> log = log("#\na\nb\nc\n");
        for (int restart = 0; restart < log.size(); restart++) {
            logged.clear();
            sinkSaid.clear();
            List<SourceRecord> records = new ArrayList<>(sent(log.subList(0, restart), chain));
            records.addAll(sent(log.subList(restart, log.size()), chain));

            assertThat(values(records)).contains("a");
            assertThat(written(records)).startsWith("a\n").endsWith("c\n");
            assertThat(logged).anyMatch(said -> said.contains(WAITS));
            assertThat(sinkSaid).anyMatch(said -> said.contains("Put the one with line numbers first"));
        }
    }

    /** Loud. Another sink has no way to see that line 2 was to be the first. */
    @ParameterizedTest
    @CsvSource({"false,false", "false,true", "true,false", "true,true"})
    void noLineIsRemovedByUnsureNumbersOnASink(boolean firstRemoves, boolean secondRemoves) throws IOException {
        List<SourceRecord> log = sent(log("#\na\nb\n"));

        assertThat(values(received(log, drop("2", secondRemoves), comments(firstRemoves))))
                .doesNotContain("a");
        assertThat(logged).isEmpty();

        assertThat(values(received(log, comments(firstRemoves), drop("2", secondRemoves))))
                .contains("a", "b");
        assertThat(logged).anyMatch(said -> said.contains(WAITS));
    }

    /** Loud. A log has no end marker on which the sink could make up for records that are gone. */
    @Test
    void theRestOfALogIsNotRemovedByUnsureNumbers() throws IOException {
        List<SourceRecord> log = log("#\n#\na\nb\nc\n");
        Link firstTwo = Link.of("keep", "DropLines", "lines", "1-2", "invert", "true", "remove", "true");

        sent(log, drop("1", true));
        assertThat(logged).isEmpty();

        for (Link rest : List.of(firstTwo, drop("3-", true))) {
            logged.clear();

            assertThat(written(sent(log, comments(false), rest))).isEqualTo("a\nb\n");
            assertThat(logged).singleElement().asString().contains(WAITS);
        }
    }

    /** Loud. No record has the number of the line that was to go. */
    @Test
    void anEditWhoseNumberWasRemovedSaysThatItMayNotBeMade() throws IOException {
        List<SourceRecord> log = log("#\na\nb\n");
        Link strict = Link.of("drop", "DropLines", "lines", "1", "on.wait", "fail");

        sent(log, comments(true), drop("1", true));
        received(sent(log), comments(true), drop("1", true));

        assertThat(logged).hasSize(2).allMatch(said -> said.contains("the edit may not be made"));
        assertThatThrownBy(() -> sent(log, comments(true), strict)).hasMessageContaining("on.wait is fail");
    }

    @Test
    void aSinksFilterOrItsOwnPredicateCostsAnEditNothing() throws IOException {
        List<SourceRecord> log = sent(log("#\na\n#\nb\n"));

        assertThat(values(received(log, Link.filter("#"), drop("2", true)))).containsExactly("b");
        assertThat(values(received(log, drop("2-3", true).under("[ab]"), comments(true))))
                .containsExactly("b");
        assertThat(logged).isEmpty();
    }

    /**
     * Loud. A known limit: line 3 was to be "c". A new task cannot tell this chain from one with a Filter, behind which
     * release 1.0.0 made the edit.
     */
    @Test
    void anotherSinkThatRestartsBehindAPredicateWarnsThatItGoesByTheFilesNumbers() throws IOException {
        List<SourceRecord> rest = sent(log("#\na\nb\nc\n")).subList(2, 4);
        Link strict = Link.of("drop", "DropLines", "lines", "3", "on.wait", "fail");

        assertThat(values(received(rest, comments(false), drop("3", false)))).containsExactly("", "c");
        assertThat(logged).singleElement().asString().contains(BY_THE_FILE);

        assertThat(values(received(rest, comments(false), drop("3", true)))).containsExactly("b", "c");
        assertThatThrownBy(() -> received(rest, comments(false), strict)).hasMessageContaining("on.wait is fail");
    }

    /** Loud. Another task had the partition, and the comment, meanwhile. */
    @Test
    void aPartitionThatComesBackIsLikeARestart() throws IOException {
        List<SourceRecord> log = new ArrayList<>(sent(log("a\n#\nb\nc\n")));
        log.remove(1);

        assertThat(values(received(log, comments(true), drop("3", true)))).containsExactly("a", "b", "c");
        assertThat(values(Link.received(log, Pipeline.Wire.STRING, List.of(comments(true), drop("3", false)))))
                .containsExactly("a", "b", "c");
        assertThat(logged).filteredOn(said -> said.contains(WAITS)).hasSize(2);
    }

    /** Loud. An earlier transform under another maker's predicate would leave no sign at all. */
    @Test
    void anotherSinkThatRestartsWarnsWithNoPredicateToo() throws IOException {
        Link strict = Link.of("drop", "DropLines", "lines", "3", "on.wait", "fail");

        assertThat(values(received(sent(log("#\na\nb\nc\n")).subList(1, 4), strict)))
                .containsExactly("a", "", "c");
        assertThat(logged).singleElement().asString().contains(BY_THE_FILE);
    }

    /** Loud. */
    @Test
    void aLineInPartsIsNotSkippedWithoutAWarning() throws IOException {
        List<SourceRecord> log = split(
                "#\n" + "a".repeat(20_000) + "\n", new SplitPlan.RecordOptions(false, false, false, 0, 16_384, 0));
        Link strict = Link.of("drop", "DropLines", "lines", "1", "on.wait", "fail");

        assertThatThrownBy(() -> sent(log, comments(true), strict)).hasMessageContaining("at line 2 the edit may miss");
    }

    @Test
    void recsepsSinkKnowsWhichChainItHas() throws IOException {
        List<SourceRecord> rest = sent(log("#\na\nb\nc\n")).subList(2, 4);

        assertThat(values(Link.received(rest, Pipeline.Wire.STRING, List.of(Link.filter("#"), drop("3", false)))))
                .containsExactly("", "c");
        assertThat(logged).isEmpty();

        assertThat(values(Link.received(rest, Pipeline.Wire.STRING, List.of(comments(false), drop("3", false)))))
                .containsExactly("b", "c");
    }

    @Test
    void aSinksEditSeesTheSourcesPredicate() throws IOException {
        assertThat(values(received(sent(log("#\na\nb\n"), comments(true)), drop("2", false))))
                .containsExactly("a", "b");
    }

    /** Only what the edit would change has to wait, so a mask after it shows in the other records. */
    @Test
    void theOtherRecordsDoNotWait() throws IOException {
        Link mask = Link.of("mask", "ReplaceText", "find", "[0-9]", "with", "*");

        assertThat(values(sent(log("id\n#\n1\n2\n"), comments(false), drop("1", false), mask)))
                .containsExactly("", "", "*", "*");
    }

    /** Loud. */
    @Test
    void withNoSignOfSuchATransformLinesAreRemovedByTheFilesNumbers() throws IOException {
        List<SourceRecord> log = log("#\na\nb\nc\n");

        assertThat(values(sent(log, drop("3-", true)))).containsExactly("#", "a");
        assertThat(values(sent(log, Link.filter("#"), drop("3-", true)))).containsExactly("a");
        assertThat(logged).isEmpty();

        assertThat(values(sent(log.subList(1, 4), drop("3-", true)))).containsExactly("a");
        assertThat(logged).singleElement().asString().contains("line 3", BY_THE_FILE);
    }

    /** Loud. */
    @ParameterizedTest
    @CsvSource({"DropLines,lines,remove,false", "DropLines,lines,remove,true", "Splice,line,insert,x"})
    void aLogThatWasBegunAtItsEndHasNoLineNumbers(String transform, String place, String setting, String value)
            throws IOException {
        Link edit = Link.of("edit", transform, place, "1", setting, value);
        List<SourceRecord> log = log("a\nb\n");

        assertThat(written(begunAtItsEnd(sent(log), edit, HEADING))).isEqualTo("id\na\nb\n");
        assertThat(logged).singleElement().asString().contains("follow.start=end", "not made until the next rotation");

        Link strict = Link.of("edit", transform, place, "1", setting, value, "on.wait", "fail");
        assertThatThrownBy(() -> begunAtItsEnd(sent(log), strict)).hasMessageContaining("on.wait is fail");
    }

    /** Loud. */
    @Test
    void aLogThatWasBegunAtItsEndHasNoCountOfMatchesOrRanges() throws IOException {
        List<SourceRecord> log = sent(log("a\n--\nb\n--\n"));
        for (Link edit : List.of(
                Link.of("first", "DropLines", "find", "a", "limit", "1"),
                Link.of("fenced", "DropLines", "from", "--", "until", "--"),
                Link.of("block", "DropLines", "from", "[+]", "until", "--"))) {
            sinkSaid.clear();

            assertThat(written(begunAtItsEnd(log, edit))).isEqualTo("a\n--\nb\n--\n");
            assertThat(sinkSaid).singleElement().asString().containsPattern("start of the file");
        }
    }

    private static List<SinkRecord> begunAtItsEnd(List<SourceRecord> log, Link... onSink) {
        log.forEach(record -> record.headers().addString("recsep.start.passed", "true"));
        return received(log, onSink);
    }

    private static List<SourceRecord> log(String text) throws IOException {
        return following(split(text, LINES), true);
    }

    private static Link comments(boolean removes) {
        return Link.of("comments", "DropLines", "find", ".", "remove", String.valueOf(removes))
                .under("^#");
    }

    private static Link drop(String lines, boolean removes) {
        return Link.of("drop", "DropLines", "lines", lines, "remove", String.valueOf(removes));
    }

    /** As on another maker's sink. */
    private static List<SinkRecord> received(List<SourceRecord> sent, Link... onSink) {
        return Link.received(sent, Pipeline.Wire.STRING, List.of(onSink), TransformChain.NONE);
    }

    private String written(List<? extends ConnectRecord<?>> records) throws IOException {
        return new String(Pipeline.assemble(records, Conversion.NONE, FileAssembler.Gaps.ALLOWED, sinkSaid), UTF_8);
    }
}
