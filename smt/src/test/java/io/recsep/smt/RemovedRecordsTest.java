package io.recsep.smt;

import static io.recsep.smt.Link.sent;
import static io.recsep.smt.Pipeline.split;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.connect.common.chain.ChainParser;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.record.SplitPlan;
import io.recsep.internal.record.assemble.FileAssembler;
import io.recsep.internal.record.edit.TransformChain;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.junit.jupiter.api.Test;

/** What the sink makes of a file from which DropLines has removed records. */
class RemovedRecordsTest {
    private static final SplitPlan.RecordOptions MARKED = new SplitPlan.RecordOptions(false, false, true, 0);
    private static final Link NO_COMMENTS = removing("comments", "find", "^#");
    private static final Link NO_BLANKS = removing("blanks", "find", "^$");
    private static final Link COMMENTS =
            Link.of("comments", "DropLines", "find", ".").under("^#");
    private static final Link THIRD = removing("third", "lines", "3");
    private static final Link HEADING = Link.of("heading", "Splice", "line", "0", "insert", "id");
    private static final String UNKNOWN_START = "nothing shows that the present transforms removed them";

    private final List<String> logged = Logged.fromNow();
    private final List<String> sinkSaid = new ArrayList<>();

    @Test
    void aRemovedStartNeedsNoWarningWhicheverTransformsShareIt() throws IOException {
        Link filter = Link.filter("^-");
        for (String start : List.of("#\n\n-\n", "\n-\n#\n", "-\n#\n\n", "\n#\n\n-\n-\n#\n")) {
            for (List<Link> chain : List.of(
                    List.of(filter, NO_COMMENTS, NO_BLANKS, HEADING),
                    List.of(NO_BLANKS, filter, NO_COMMENTS, HEADING))) {
                for (int onSource = 0; onSource <= chain.size(); onSource++) {
                    List<Link> onSink = chain.subList(onSource, chain.size());
                    List<SourceRecord> records = sent(split(start + "a\n", MARKED), chain.subList(0, onSource));

                    assertThat(written(received(records, onSink), onSink)).isEqualTo("id\na\n");
                }
            }
        }
        assertThat(sinkSaid).isEmpty();
    }

    /** Records come again after a failed send, and when the sink seeks back to check its topic. */
    @Test
    void aRemovedStartNeedsNoWarningWhenRecordsGoThroughTheChainAgain() throws IOException {
        List<Link> chain = List.of(removing("header", "lines", "1"), NO_COMMENTS);
        List<SourceRecord> records = split("id\n#\n#\na\nb\n", MARKED);
        for (int reached = 1; reached <= records.size(); reached++) {
            for (int again = 0; again <= Math.min(reached, 3); again++) {
                List<SourceRecord> withChain = Link.withChain(records, Link.listed(chain));
                List<SourceRecord> lost = withChain.subList(0, reached);
                List<SourceRecord> kept = withChain.subList(again, withChain.size());
                for (Link link : chain) {
                    Transformation<SourceRecord> transform = link.change().create();
                    lost = Pipeline.through(lost, transform);
                    kept = Pipeline.through(kept, transform);
                }

                assertThat(written(kept)).isEqualTo("a\nb\n");
            }
        }
    }

    @Test
    void aRemovedStartNeedsNoWarningWhenASinksPredicatesTestItAgain() throws IOException {
        Link mask = Link.of("mask", "ReplaceText", "find", "[0-9]", "with", "*").under("card");
        for (List<Link> chain : List.of(
                List.of(mask, removing("header", "lines", "1-2")),
                List.of(removing("header", "lines", "1"), mask, NO_COMMENTS),
                List.of(mask, removing("header", "lines", "1"), Link.filter("^#")),
                List.of(mask, NO_COMMENTS, HEADING),
                List.of(mask, Link.filter("^#"), HEADING))) {
            for (String file : List.of("#\n#\na\ncard 1\nb\n", "#\n#card\na\ncard 1\n", "#card\n#\ncard 1\nb\n")) {
                List<SourceRecord> sent = sent(split(file, MARKED));
                String once = written(received(sent, chain), chain);
                for (int again = 0; again <= 2; again++) {
                    List<SinkRecord> lost = received(sent, List.of());
                    List<SinkRecord> kept = received(sent.subList(again, sent.size()), List.of());
                    for (Link link : chain) {
                        UnaryOperator<List<SinkRecord>> running = link.start();
                        lost = running.apply(lost);
                        kept = running.apply(kept);
                    }

                    assertThat(written(kept, chain)).isEqualTo(once).contains("card *\n");
                }
            }
        }
        assertThat(sinkSaid).noneMatch(said -> said.contains(UNKNOWN_START));
    }

    @Test
    void aLongRemovedStartNeedsNoWarning() throws IOException {
        List<SourceRecord> records = split("#\n".repeat(1500) + "a\n", MARKED);

        assertThat(written(sent(records, removing("start", "lines", "1-1500")))).isEqualTo("a\n");
        assertThat(written(sent(records, NO_COMMENTS, HEADING))).isEqualTo("id\na\n");
        assertThat(written(sent(records, Link.filter("#"), HEADING))).isEqualTo("id\na\n");
        assertThat(sinkSaid).isEmpty();
    }

    /** Loud. */
    @Test
    void aPrependThatOtherConsumersMissSaysSoHoweverMuchIsRemoved() throws IOException {
        for (String file : List.of("#\na\n", "#\n".repeat(1500) + "a\n", "#\n")) {
            logged.clear();
            sent(split(file, MARKED), NO_COMMENTS, HEADING);

            assertThat(logged).singleElement().asString().contains("other consumers get none");
        }
    }

    /** Loud. */
    @Test
    void aPrependWhoseStepTextNoKeptRecordHasIsRejected() throws IOException {
        List<SourceRecord> records = split("#\n".repeat(1500) + "\na\n", MARKED);

        assertThatThrownBy(() -> written(sent(records, NO_COMMENTS, HEADING, NO_BLANKS)))
                .hasMessageContaining("put the Splice last if it has line=0");
        assertThat(written(sent(records, NO_COMMENTS, NO_BLANKS, HEADING))).isEqualTo("id\na\n");
        assertThat(written(sent(records, Link.filter("^#"), NO_BLANKS, HEADING)))
                .isEqualTo("id\na\n");
    }

    /** Loud. The edit means the third line that is not a comment. */
    @Test
    void aChainThatChangesBeforeAnyRecordIsKeptIsRejected() throws IOException {
        List<SourceRecord> all = split("#\na\nb\nc\n", MARKED);
        for (List<Link> now : List.of(List.of(THIRD, NO_COMMENTS), List.of(Link.filter("^#"), THIRD))) {
            List<SourceRecord> records = new ArrayList<>(sent(all.subList(0, 1), NO_COMMENTS, THIRD));
            records.addAll(sent(all.subList(1, 5), now));

            assertThatThrownBy(() -> written(records)).hasMessageContaining(UNKNOWN_START);
        }
    }

    /** Loud. The sink's own transform runs on, and sees the source's chain change. */
    @Test
    void aSourcesChainThatChangesWhileTheSinkRemovesRecordsIsRejected() throws IOException {
        List<SourceRecord> all = split("#\na\nb\nc\n", MARKED);
        List<SourceRecord> records =
                new ArrayList<>(sent(all.subList(0, 1), Link.of("crlf", "SetEnding", "recsep", "crlf")));
        records.addAll(sent(all.subList(1, 5)));
        List<Link> onSink = List.of(removing("first", "lines", "1"));

        assertThatThrownBy(() -> written(received(records, onSink), onSink)).hasMessageContaining(UNKNOWN_START);
    }

    /** Loud. */
    @Test
    void aChainThatChangesAndChangesBackIsRejected() throws IOException {
        List<SourceRecord> all = split("#\na\nb\nc\n", MARKED);
        List<SourceRecord> records = new ArrayList<>(sent(all.subList(0, 1)));
        records.addAll(sent(all.subList(1, 2), Link.of("crlf", "SetEnding", "recsep", "crlf")));
        records.addAll(sent(all.subList(2, 5)));
        List<Link> onSink = List.of(removing("first", "lines", "1-2"));

        assertThatThrownBy(() -> written(received(records, onSink), onSink)).hasMessageContaining(UNKNOWN_START);
    }

    /** Loud. The source's predicate has had one answer from line 1, which says nothing of the sink's chain. */
    @Test
    void aSinksChainThatChangesBehindASourcesPredicateIsRejected() throws IOException {
        Link mask = Link.of("mask", "ReplaceText", "find", "a", "with", "*").under("a");
        List<SourceRecord> records = sent(split("#\na\nb\nc\n", MARKED), mask);
        List<Link> now = List.of(THIRD, NO_COMMENTS);

        assertThat(received(records.subList(0, 1), List.of(NO_COMMENTS, THIRD))).isEmpty();
        assertThatThrownBy(() -> written(received(records.subList(1, 5), now), now))
                .hasMessageContaining(UNKNOWN_START);
    }

    /** Loud. on.gap=allow has always let lost records through. */
    @Test
    void aLostStartIsWarnedOfAndOneThatAFormerChainRemovedIsRejected() throws IOException {
        Link third = Link.of("third", "DropLines", "lines", "3");
        List<SourceRecord> rest = sent(split("#\na\nb\nc\n", MARKED).subList(1, 5), third);

        assertThat(written(rest)).isEqualTo("a\nc\n");
        assertThat(sinkSaid).singleElement().asString().contains(UNKNOWN_START);

        rest.forEach(record -> record.headers().addString("recsep.remove.earlier", "true"));
        assertThatThrownBy(() -> written(rest)).hasMessageContaining(UNKNOWN_START);
    }

    /** Loud. */
    @Test
    void aLineNumberPastTheEndIsRejected() throws IOException {
        Link firstTwo = removing("first", "lines", "1-2");
        Link empties = Link.of("empties", "ReplaceText", "find", "b", "with", "");

        assertThat(written(sent(split("a\nb\n", MARKED), empties, firstTwo))).isEmpty();
        assertThatThrownBy(() -> written(sent(split("a\n", MARKED), firstTwo))).hasMessageContaining("past the end");
        assertThatThrownBy(() -> written(sent(split("a\nb", MARKED), empties, firstTwo)))
                .hasMessageContaining("line 2 is past the end");
    }

    @Test
    void aRangeThatEndsWithTheFileIsMadeBesideAPredicate() throws IOException {
        Link mask = Link.of("mask", "ReplaceText", "find", "a", "with", "*").under("a");

        assertThat(written(sent(split("a\nb\nc\n", MARKED), removing("rest", "lines", "2-3"), mask)))
                .isEqualTo("*\n");
        assertThat(sinkSaid).isEmpty();
    }

    /** Loud. */
    @Test
    void aPrependThatALaterEditWouldMissIsRejected() throws IOException {
        Link crlf = Link.of("crlf", "SetEnding", "recsep", "crlf");

        assertThat(written(sent(split("#\na\n", MARKED), NO_COMMENTS, crlf, HEADING)))
                .isEqualTo("id\r\na\r\n");
        assertThatThrownBy(() -> written(sent(split("#\na\n", MARKED), NO_COMMENTS, HEADING, crlf)))
                .hasMessageContaining("put it last");
    }

    @Test
    void aNumberedEditBehindAPredicateRemovesNoRecordThatTheSinkNeedsToCount() throws IOException {
        Link firstTwo = Link.of("keep", "DropLines", "lines", "1-2", "invert", "true", "remove", "true");

        assertThat(written(sent(split("#\n#\na\nb\nc\n", MARKED), COMMENTS, firstTwo)))
                .isEqualTo("a\nb\n");
        assertThat(written(sent(split("#\n#\na\nb\n", MARKED), COMMENTS, firstTwo)))
                .isEqualTo("a\nb\n");
        assertThatThrownBy(() -> written(sent(
                        split("#\n#\na\nb\n", MARKED),
                        removing("comments", "find", ".").under("^#"),
                        firstTwo)))
                .hasMessageContaining("has lost its count");
    }

    /** Such a filter may keep a record despite its predicate, so a changed result need not mean the first kept one. */
    @Test
    void anotherMakersFilterShowsNoStart() throws IOException {
        Link filter = Link.filter("^#");
        Map<String, String> settings = Link.settings(List.of(filter));
        for (String type : List.of("org.apache.kafka.connect.transforms.Filter", "com.example.ContentFilter")) {
            settings.put("transforms.filter.type", type);
            List<SourceRecord> kept = filter.run(Link.withChain(split("#\na\n", MARKED), ChainParser.of(settings)));

            assertThat(ConnectRecords.headers(kept.get(0).headers()).isFirstKept())
                    .isEqualTo(type.contains("kafka"));
        }
    }

    @Test
    void aFirstLineThatTheSinkItselfRemovesNeedsNoWarning() throws IOException {
        Link comments = Link.of("comments", "DropLines", "find", "^#", "remove", "true");
        Link once = Link.of("once", "ReplaceText", "find", "x", "with", "y", "limit", "1");
        List<SourceRecord> records = once.run(comments.run(sent(split("#\nx\nx\n", MARKED))));
        TransformChain onSink = Link.listed(List.of(comments, once));

        assertThat(Pipeline.assemble(records, index -> onSink, Conversion.NONE, FileAssembler.Gaps.ALLOWED, sinkSaid))
                .asString(UTF_8)
                .isEqualTo("y\nx\n");
        assertThat(sinkSaid).isEmpty();
    }

    @Test
    void linesThatDropLinesRemovesItselfAreNotWarnedOf() throws IOException {
        for (String rest : List.of("", "1\n")) {
            List<SourceRecord> records = sent(split("id\n" + rest, MARKED), removing("header", "lines", "1"));

            assertThat(written(records)).isEqualTo(rest);
        }
        assertThat(sinkSaid).isEmpty();
    }

    private static Link removing(String alias, String setting, String value) {
        return Link.of(alias, "DropLines", setting, value, "remove", "true");
    }

    private static List<SinkRecord> received(List<SourceRecord> sent, List<Link> onSink) {
        return Link.received(sent, Pipeline.Wire.STRING, onSink);
    }

    private String written(List<SourceRecord> sent) throws IOException {
        return written(received(sent, List.of()), List.of());
    }

    private String written(List<SinkRecord> records, List<Link> onSink) throws IOException {
        TransformChain chain = Link.listed(onSink);
        return new String(
                Pipeline.assemble(records, index -> chain, Conversion.NONE, FileAssembler.Gaps.ALLOWED, sinkSaid),
                UTF_8);
    }
}
