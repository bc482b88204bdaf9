package io.recsep.smt;

import static io.recsep.smt.Pipeline.assembleText;
import static io.recsep.smt.Pipeline.configured;
import static io.recsep.smt.Pipeline.split;
import static io.recsep.smt.Pipeline.through;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.connect.common.chain.TransformHeadroom;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.SplitPlan;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What transforms add never pushes a record past Kafka's default message size. */
class MessageSizeTest {
    private static final int MESSAGE = 1 << 20;
    private static final int FRAMING = 150;
    private static final String NOTICE = "© ".repeat(1000);

    @Test
    void aLineThatOnlyJustFitsGoesInPartsIfTheConnectorHasATransform() throws IOException {
        String line = "a".repeat(MESSAGE - 1600) + "\n";
        int headroom = TransformHeadroom.forTransforms(Map.of(
                "transforms",
                "other, top",
                "transforms.top.type",
                "io.recsep.smt.Splice",
                "transforms.top.insert",
                NOTICE));
        assertThat(split(line, Pipeline.LINES)).hasSize(1);

        List<SourceRecord> records = spliced(split(
                line,
                new SplitPlan.RecordOptions(
                        false, false, false, 0, SplitPlan.RecordOptions.DEFAULT_MAX_BYTES, headroom)));

        assertThat(records).allMatch(record -> size(record) < MESSAGE);
        assertThat(assembleText(records).equals(NOTICE + "\n" + line)).isTrue();
    }

    @Test
    void aFilesFirstRecordFitsWithAllItsHeadersInJson() throws IOException {
        for (int length = 14_500; length < 15_500; length += 10) {
            List<SourceRecord> records = Link.sent(split(
                    "\ufeff" + "a".repeat(length) + "\r\n",
                    new SplitPlan.RecordOptions(false, false, false, 0, 16_384, 0)));
            records.get(0).headers().addLong("recsep.changed", 1L << 41).addLong("recsep.seen", 1L << 41);

            assertThat(Pipeline.Wire.JSON_HEADERS.size(records.get(0)) + FRAMING)
                    .isLessThan(16_384);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLaterRecordFitsWithEveryHeaderThatASourceCanGiveIt(boolean blocks) throws IOException {
        SplitPlan.RecordOptions options = new SplitPlan.RecordOptions(blocks, false, false, 0, 16_384, 0);
        for (int length = 3_500; length < 4_400; length += 2) {
            byte[] file = ("\ufeff" + ("a".repeat(length) + "'?'|").repeat(3)).getBytes(UTF_16LE);
            file[file.length - 5] = (byte) 0xdc; // so that recsep.raw has the text again
            SplitPlan plan =
                    Pipeline.plan(file, UTF_16LE, SeparatorRule.parse("|").withQuote("'"), options);
            for (SourceRecord record : Pipeline.following(split(file, plan, List.of()), true)) {
                record.headers()
                        .remove("recsep.last")
                        .remove("recsep.checksum")
                        .addString("recsep.remove.earlier", "true")
                        .addString("recsep.start.passed", "true");

                assertThat(Pipeline.Wire.JSON_HEADERS.size(record) + FRAMING).isLessThan(16_384);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "\u0001"})
    void aFollowedRecordFitsWithItsPositionsItsEncodingAndALongRule(String filler) throws IOException {
        SplitPlan.RecordOptions options = new SplitPlan.RecordOptions(false, false, false, 0, 16_384, 0);
        SeparatorRule rule =
                SeparatorRule.parse("<" + "\\x01".repeat(200) + ">,lf").withRecordStart("^");
        Encoding mixed = Encoding.parse("UTF-8+windows-1252");
        for (int length = 1_500; length < 15_500; length += 25) {
            byte[] file = ("\u0081" + filler.repeat(length) + "\n").repeat(4).getBytes(ISO_8859_1);
            for (SourceRecord record :
                    split(file, Pipeline.plan(file, mixed, rule, options), List.of(file.length - 1))) {
                record.headers().addString("recsep.keep", "charset").addString("recsep.start.passed", "true");

                assertThat(Pipeline.Wire.JSON_HEADERS.size(record) + FRAMING).isLessThan(16_384);
            }
        }
    }

    @Test
    void aLongLinesFirstPartFitsThoughEachByteIsEscaped() throws IOException {
        byte[] file = ("\ufeff" + "\u0001".repeat(5_000) + "\r\n").getBytes(UTF_8);
        file[3] = (byte) 0x80; // so that recsep.raw has the text again
        SplitPlan.RecordOptions options = new SplitPlan.RecordOptions(false, false, false, 0, 4_096, 0);
        SourceRecord first = Link.sent(split(file, Pipeline.plan(file, UTF_8, SeparatorRule.AUTO, options), List.of()))
                .get(0);
        first.headers().addLong("recsep.changed", 1L << 41).addLong("recsep.seen", 1L << 41);

        assertThat(Pipeline.Wire.JSON_HEADERS.size(first) + FRAMING).isLessThan(4_096);
    }

    @Test
    void otherTransformsCostNoRoom() {
        assertThat(TransformHeadroom.forTransforms(Map.of())).isZero();
        assertThat(TransformHeadroom.forTransforms(Map.of("transforms", "a", "transforms.a.type", "org.example.Mask")))
                .isZero();
    }

    @Test
    void anEditLeavesRoomForLaterEditHeaders() throws IOException {
        int length = (MESSAGE - 1200) / 2;
        List<SourceRecord> records = spliced(through(
                split("a".repeat(length) + "\n", Pipeline.LINES),
                configured(new ReplaceText<SourceRecord>(), "find", "^a+", "with", "$0$0")));

        assertThat(records).allMatch(record -> size(record) < MESSAGE);
        assertThat(assembleText(records).equals(NOTICE + "\n" + "a".repeat(2 * length) + "\n"))
                .isTrue();
    }

    @Test
    void anEditThatMakesALargeRecordNoLargerShowsInTheValue() throws IOException {
        List<SourceRecord> records = through(
                split("secret" + "a".repeat(MESSAGE - 1700) + "\n", Pipeline.LINES),
                configured(new ReplaceText<SourceRecord>(), "find", "secret", "with", "******"));

        assertThat(((String) records.get(0).value()).substring(0, 7)).isEqualTo("******a");
    }

    private static List<SourceRecord> spliced(List<SourceRecord> records) {
        return through(records, configured(new Splice<SourceRecord>(), "line", "0", "insert", NOTICE));
    }

    private static int size(SourceRecord record) {
        int size = Pipeline.Wire.JSON.valueBytes(record).length;
        for (Header header : record.headers()) {
            size += header.key().length() + String.valueOf(header.value()).length();
        }
        return size;
    }
}
