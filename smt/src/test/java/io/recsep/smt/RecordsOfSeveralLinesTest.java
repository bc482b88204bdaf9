package io.recsep.smt;

import static io.recsep.smt.Pipeline.assembleText;
import static io.recsep.smt.Pipeline.configured;
import static io.recsep.smt.Pipeline.through;
import static io.recsep.smt.Pipeline.values;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.Conversion.Presence;
import io.recsep.internal.lines.SeparatorRule;
import java.io.IOException;
import java.util.List;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** To a transform a file's record is one line, and the endings inside it are data. */
class RecordsOfSeveralLinesTest {
    private static final String LOG = "1 boom\r\n at A\r\n2 ok\r\n3 end\r\n at B";

    private List<SourceRecord> records;

    @BeforeEach
    void splitTheLog() throws IOException {
        Logged.fromNow();
        records = split(LOG, SeparatorRule.AUTO.withRecordStart("^\\d"));
    }

    @Test
    void setEndingChangesOnlyARecordsLastEnding() throws IOException {
        Link toLf = Link.of("lf", "SetEnding", "recsep", "lf");

        assertThat(assembleText(Link.sent(records, toLf))).isEqualTo("1 boom\r\n at A\n2 ok\n3 end\r\n at B");
        assertThat(assembleText(Link.sent(split("a\\\rb\r", SeparatorRule.AUTO.withEscape("\\")), toLf)))
                .isEqualTo("a\\\rb\n");
    }

    @Test
    void aRecordStaysOneAfterRestoreEndingAndDetectEnding() throws IOException {
        List<SourceRecord> restored = through(records, configured(new RestoreEnding<SourceRecord>(), "recsep", "lf"));
        List<SourceRecord> detected = through(restored, configured(new DetectEnding<SourceRecord>()));

        assertThat(values(restored)).containsExactly("1 boom\r\n at A\n", "2 ok\n", "3 end\r\n at B");
        assertThat(values(through(restored, configured(new SetEnding<SourceRecord>(), "recsep", "~"))))
                .containsExactly("1 boom\r\n at A~", "2 ok~", "3 end\r\n at B");
        assertThat(values(detected)).isEqualTo(values(records));
        assertThat(Pipeline.endings(detected)).containsExactly("lf", "lf", "none");
    }

    @Test
    void replaceTextSeesAWholeRecord() throws IOException {
        Link join = Link.of("join", "ReplaceText", "find", "\\r\\n at", "with", ":");
        Link first = Link.of("first", "ReplaceText", "find", "^ at|end\\r\\n", "with", "", "limit", "1");

        assertThat(values(Link.sent(records, join))).containsExactly("1 boom: A", "2 ok", "3 end: B");
        assertThat(assembleText(Link.sent(records, first))).isEqualTo(LOG.replace("end\r\n", ""));
    }

    @Test
    void dropLinesDropsAndCountsWholeRecords() throws IOException {
        assertThat(assembleText(Link.sent(records, Link.of("drop", "DropLines", "find", "at A"))))
                .isEqualTo("2 ok\r\n3 end\r\n at B");
        assertThat(assembleText(Link.sent(records, Link.of("drop", "DropLines", "lines", "2"))))
                .isEqualTo(LOG.replace("2 ok\r\n", ""));
        assertThat(assembleText(Link.sent(records, Link.of("drop", "DropLines", "from", "boom", "until", "ok"))))
                .isEqualTo("3 end\r\n at B");
    }

    @Test
    void spliceInsertsAfterAWholeRecord() throws IOException {
        Link byNumber = Link.of("number", "Splice", "insert", "x", "line", "1");
        Link byRegex = Link.of("regex", "Splice", "insert", "y", "find", "end");

        assertThat(assembleText(Link.sent(records, byNumber, byRegex, Link.of("lf", "SetEnding", "recsep", "lf"))))
                .isEqualTo("1 boom\r\n at A\nx\n2 ok\n3 end\r\n at B\ny");
    }

    @Test
    void aSegmentThatIsInsertedWithItsTerminatorGetsNoSecondOne() throws IOException {
        List<SourceRecord> segments =
                split("UNB+1'\r\nUNZ+1'\r\n", SeparatorRule.parse("\\edi:'").withEscape("?"));
        Link splice = Link.of("note", "Splice", "insert", "FTX+it?'s'DTM+2'", "line", "1");

        assertThat(assembleText(Link.sent(segments, splice))).isEqualTo("UNB+1'\r\nFTX+it?'s'\r\nDTM+2'\r\nUNZ+1'\r\n");
    }

    @Test
    void anotherEndingOfAListStaysInTextThatTheTransformOrTheSinkInserts() throws IOException {
        byte[] file = "a~b|c~".getBytes(UTF_8);
        SeparatorRule rule = SeparatorRule.parse("~,|");
        Link atOnce = Link.of("number", "Splice", "insert", "x|", "line", "1");
        Link deferred = Link.of("regex", "Splice", "insert", "y~", "find", "b", "limit", "1");
        List<SourceRecord> lines = Pipeline.split(file, Pipeline.plan(file, UTF_8, rule, Pipeline.LINES), List.of());

        assertThat(assembleText(Link.sent(lines, atOnce, deferred))).isEqualTo("a~x|~b|y~|c~");
        assertThat(assembleText(Link.sent(split("a~b|c~", rule), atOnce, deferred)))
                .isEqualTo("a~x|~b|y~|c~");
    }

    @Test
    void withNoEndingToCopyANewLineGetsTheRules() throws IOException {
        Link splice = Link.of("head", "Splice", "insert", "x", "line", "0");

        assertThat(assembleText(Link.sent(split("a", SeparatorRule.parse("~")), splice)))
                .isEqualTo("x~a");
        assertThat(assembleText(Link.sent(split("", SeparatorRule.parse("~")), splice)))
                .isEqualTo("x~");
    }

    @Test
    void withNoEndingToCopyTheSinksFinalEndingIsTheRules() throws IOException {
        Conversion add = new Conversion(null, null, Presence.ORIGINAL, Presence.ADD);

        assertThat(Pipeline.assemble(split("a", SeparatorRule.parse("~")), add))
                .asString(UTF_8)
                .isEqualTo("a~");
    }

    @ParameterizedTest
    @ValueSource(strings = {"x7e", "x7e:none:many", "xzz:none:lines", "x7e:x7e:lines"})
    void aWrongRuleHeaderFailsTheEditAndIsNamed(String header) throws IOException {
        Link splice = Link.of("note", "Splice", "insert", "x", "find", "boom", "limit", "1");
        List<SourceRecord> deferred = Link.sent(records, splice);
        for (SourceRecord first : List.of(records.get(0), deferred.get(0))) {
            first.headers().remove("recsep.split").addString("recsep.split", header);
        }

        assertThatThrownBy(() -> Link.sent(records, splice))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("header recsep.split is wrong");
        assertThatThrownBy(() -> assembleText(deferred))
                .isInstanceOf(EditFailedException.class) // which rejects the one file
                .hasMessageContaining("header recsep.split is wrong");
    }

    private static List<SourceRecord> split(String text, SeparatorRule rule) throws IOException {
        byte[] file = text.getBytes(UTF_8);
        return Pipeline.split(file, Pipeline.plan(file, UTF_8, rule, Pipeline.BLOCKS), List.of());
    }
}
