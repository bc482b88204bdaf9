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
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.SplitPlan;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SetEnding, RestoreEnding and DetectEnding. */
class EndingTransformsTest {
    private static final String MIXED = "a\r\nb\nc\rd";

    @Test
    void setEndingRetagsLinesAndLeavesTheLastUnterminated() throws IOException {
        List<SourceRecord> given = split(MIXED, LINES);
        List<SourceRecord> records = through(given, configured(new SetEnding<SourceRecord>(), "recsep", "Windows"));

        assertThat(values(records)).containsExactly("a", "b", "c", "d");
        assertThat(endings(records)).containsExactly("crlf", "crlf", "crlf", "none");
        assertThat(records.get(1).headers())
                .extracting(Header::key)
                .containsExactlyInAnyOrder("recsep.eol", "recsep.line", "recsep.file", "recsep.edited");
        assertThat(endings(given)).as("the input's headers").containsExactly("crlf", "lf", "cr", "none");
    }

    @Test
    void setEndingRewritesABlock() throws IOException {
        assertThat(values(through(split(MIXED, BLOCKS), configured(new SetEnding<SourceRecord>(), "recsep", "~"))))
                .containsExactly("a~b~c~d");
    }

    @Test
    void aRealCrlfInJsonIsNotTrimmedAway() throws IOException {
        assertThat(endings(through(split("a\n", LINES), configured(new SetEnding<SourceRecord>(), "recsep", "\r\n"))))
                .containsExactly("crlf");
    }

    @Test
    void setEndingRetagsALineThatWasParsedIntoAStructure() {
        SourceRecord parsed = untagged(Map.of("a", 1));
        parsed.headers().addString("recsep.eol", "lf").addString("trace", "t1");

        SourceRecord record =
                configured(new SetEnding<SourceRecord>(), "recsep", "cr").apply(parsed);

        assertThat(endings(List.of(record))).containsExactly("cr");
        assertThat(record.headers().lastWithName("trace").value()).isEqualTo("t1");
    }

    @Test
    void restoreEndingPutsEndingAndBomIntoTheValue() throws IOException {
        List<SourceRecord> records =
                through(split("\ufeff" + MIXED, LINES), configured(new RestoreEnding<SourceRecord>()));

        assertThat(values(records)).containsExactly("\ufeffa\r\n", "b\n", "c\r", "d");
        assertThat(endings(records)).containsOnly("none");
        assertThat(assembleText(records)).isEqualTo("\ufeff" + MIXED);
    }

    @Test
    void restoreEndingCanPutBackAnotherEnding() throws IOException {
        Transformation<SourceRecord> restore = configured(new RestoreEnding<SourceRecord>(), "recsep", "lf");

        assertThat(values(through(split(MIXED, LINES), restore))).containsExactly("a\n", "b\n", "c\n", "d");
        assertThat(values(through(split(MIXED, BLOCKS), restore))).containsExactly("a\nb\nc\nd");
    }

    @Test
    void aStringTakesAnEndingThatItsFilesCharsetLacks() throws IOException {
        byte[] file = "é\n".getBytes(ISO_8859_1);
        List<SourceRecord> records = split(file, Pipeline.plan(file, ISO_8859_1, SeparatorRule.AUTO, LINES), List.of());

        assertThat(values(through(records, configured(new RestoreEnding<SourceRecord>(), "recsep", "ls"))))
                .containsExactly("é\u2028");
    }

    /** Exact. */
    @ParameterizedTest
    @ValueSource(strings = {"\ufeffa\r\n\u010a\n", "\ufeff", ""})
    void concatenatedBytesAreTheFile(String text) throws IOException {
        byte[] file = text.getBytes(UTF_16LE);
        for (boolean blocks : List.of(false, true)) {
            SplitPlan plan = Pipeline.plan(
                    file, UTF_16LE, SeparatorRule.AUTO, new SplitPlan.RecordOptions(blocks, true, blocks, 0));
            ByteArrayOutputStream joined = new ByteArrayOutputStream();
            for (Object value :
                    values(through(split(file, plan, List.of()), configured(new RestoreEnding<SourceRecord>())))) {
                joined.write((byte[]) value);
            }
            assertThat(joined.toByteArray()).isEqualTo(file);
        }
    }

    @Test
    void detectEndingTagsAnotherProducersRecords() {
        List<SourceRecord> given = Stream.of("a\r\n", "b\nc\n", "d\r", "e\r\r\n", "f", "", "\n")
                .map(Pipeline::untagged)
                .toList();

        List<SourceRecord> records = through(given, configured(new DetectEnding<SourceRecord>()));

        assertThat(values(records)).containsExactly("a", "b\nc", "d", "e", "f", "", "");
        assertThat(endings(records)).containsExactly("crlf", "lf", "cr", "crcrlf", "none", "none", "lf");
    }

    @Test
    void detectEndingTakesBytesAndOtherSeparators() {
        SourceRecord record =
                configured(new DetectEnding<SourceRecord>(), "recsep", "~").apply(untagged(new byte[] {-1, '~'}));

        assertThat((byte[]) record.value()).containsExactly(-1);
        assertThat(endings(List.of(record))).containsExactly("x7e");
    }

    @Test
    void detectEndingUndoesRestoreEnding() throws IOException {
        byte[] file = "\ufeffa\r~b~\nc".getBytes(UTF_8);
        List<SourceRecord> given = split(file, Pipeline.plan(file, UTF_8, SeparatorRule.parse("~"), LINES), List.of());

        List<SourceRecord> records = through(
                through(given, configured(new RestoreEnding<SourceRecord>())),
                configured(new DetectEnding<SourceRecord>()));

        assertThat(values(records)).isEqualTo(values(given));
        assertThat(endings(records)).isEqualTo(endings(given));
        assertThat(ConnectRecords.headers(records.get(0).headers()).bom).isTrue();
    }
}
