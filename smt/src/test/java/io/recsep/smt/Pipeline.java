package io.recsep.smt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.Separator;
import io.recsep.connect.common.ConnectRecords;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.detect.CharsetChoice;
import io.recsep.internal.charset.detect.CharsetDetector;
import io.recsep.internal.charset.detect.Detection;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.LineObserver;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordSplitter;
import io.recsep.internal.record.SplitCursor;
import io.recsep.internal.record.SplitPlan;
import io.recsep.internal.record.assemble.FileAssembler;
import io.recsep.internal.record.edit.TransformChain;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.header.ConnectHeaders;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.json.JsonConverter;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.storage.Converter;
import org.apache.kafka.connect.storage.HeaderConverter;
import org.apache.kafka.connect.storage.SimpleHeaderConverter;
import org.apache.kafka.connect.storage.StringConverter;
import org.apache.kafka.connect.transforms.Transformation;
import org.apache.kafka.connect.transforms.predicates.Predicate;

/** The real splitter, converters and assembler, with no broker between them. */
final class Pipeline {
    static final SplitPlan.RecordOptions LINES = new SplitPlan.RecordOptions(false, false, false, 0);
    static final SplitPlan.RecordOptions BLOCKS = new SplitPlan.RecordOptions(true, false, false, 0);

    private static final String KEY = "in/a.txt";
    private static final String TOPIC = "lines";

    /** A value converter and a header converter. JSON has schemas, so that it can carry bytes. */
    enum Wire {
        STRING(new StringConverter(), new SimpleHeaderConverter()),
        STRING_HEADERS(new StringConverter(), new StringConverter()),
        JSON(json(), new SimpleHeaderConverter()),
        JSON_HEADERS(json(), json());

        @SuppressWarnings("ImmutableEnumChecker") // configured once
        private final Converter values;

        @SuppressWarnings("ImmutableEnumChecker")
        private final HeaderConverter headers;

        Wire(Converter values, HeaderConverter headers) {
            this.values = values;
            this.headers = headers;
        }

        SinkRecord carry(SourceRecord record) {
            ConnectHeaders read = new ConnectHeaders();
            for (Header header : record.headers()) {
                byte[] bytes = headers.fromConnectHeader(TOPIC, header.key(), header.schema(), header.value());
                read.add(header.key(), headers.toConnectHeader(TOPIC, header.key(), bytes));
            }
            SchemaAndValue value = values.toConnectData(TOPIC, valueBytes(record));
            return new SinkRecord(
                    TOPIC, 0, Schema.STRING_SCHEMA, record.key(), value.schema(), value.value(), 0, null, null, read);
        }

        /** Without the framing of the record and of its batch. */
        int size(SourceRecord record) {
            int size =
                    values.fromConnectData(TOPIC, record.keySchema(), record.key()).length + valueBytes(record).length;
            for (Header header : record.headers()) {
                size += header.key().length()
                        + headers.fromConnectHeader(TOPIC, header.key(), header.schema(), header.value()).length;
            }
            return size;
        }

        byte[] valueBytes(SourceRecord record) {
            return values.fromConnectData(TOPIC, record.valueSchema(), record.value());
        }

        private static JsonConverter json() {
            JsonConverter converter = new JsonConverter();
            converter.configure(Map.of("schemas.enable", "true"), false);
            return converter;
        }
    }

    private Pipeline() {}

    static <R extends ConnectRecord<R>> Transformation<R> configured(Transformation<R> transform, String... settings) {
        transform.configure(settings(settings));
        return transform;
    }

    static Map<String, String> settings(String... namesAndValues) {
        Map<String, String> settings = new HashMap<>();
        for (int at = 0; at < namesAndValues.length; at += 2) {
            settings.put(namesAndValues[at], namesAndValues[at + 1]);
        }
        return settings;
    }

    static SplitPlan plan(byte[] file, Charset charset, SeparatorRule rule, SplitPlan.RecordOptions options) {
        CharsetDetector detector = new CharsetDetector(CharsetChoice.of(charset), true);
        detector.accept(file, 0, file.length);
        Detection detection = detector.result();
        SplitPlan.FileFormat format = new SplitPlan.FileFormat(
                Encoding.of(detection.charset()), detection.bomLength(), false, file.length, 0);
        return new SplitPlan(KEY, "v1-a", format, rule, options);
    }

    static SplitPlan plan(byte[] file, Encoding encoding, SeparatorRule rule, SplitPlan.RecordOptions options) {
        return new SplitPlan(KEY, "v1-a", new SplitPlan.FileFormat(encoding, 0, false, file.length, 0), rule, options);
    }

    static List<SourceRecord> split(String text, SplitPlan.RecordOptions options) throws IOException {
        byte[] file = text.getBytes(UTF_8);
        return split(file, plan(file, UTF_8, SeparatorRule.AUTO, options), List.of());
    }

    /**
     * Splits a file that has grown to each of these sizes before it is complete, which gives small blocks and lines in
     * parts.
     */
    static List<SourceRecord> split(byte[] file, SplitPlan plan, List<Integer> sizes) throws IOException {
        List<SourceRecord> records = new ArrayList<>();
        SplitCursor cursor = SplitCursor.start(plan.format().bomLength());
        for (int size : sizes) {
            if (size > cursor.position()) {
                RecordSplitter splitter = splitter(file, size, plan, cursor, RecordSplitter.Extent.GROWING);
                drain(splitter, records);
                LineRecord tail = size % 2 == 0 ? splitter.tail() : null;
                if (tail != null) {
                    records.add(toSource(tail));
                }
                cursor = splitter.cursor();
            }
        }
        drain(splitter(file, file.length, plan, cursor, RecordSplitter.Extent.COMPLETE), records);
        return records;
    }

    static SourceRecord toSource(LineRecord record) {
        SourceRecord source = untagged(record.value());
        ConnectRecords.addHeaders(source.headers(), record.headers());
        return source;
    }

    static SourceRecord untagged(Object value) {
        Schema schema = value instanceof String || value instanceof byte[] ? ConnectRecords.schemaOf(value) : null;
        return new SourceRecord(Map.of(), Map.of(), TOPIC, null, Schema.STRING_SCHEMA, KEY, schema, value);
    }

    static <R extends ConnectRecord<R>> List<R> through(List<R> records, Transformation<R> transform) {
        return records.stream().map(transform::apply).filter(Objects::nonNull).toList();
    }

    static <R extends ConnectRecord<R>> Predicate<R> configured(Predicate<R> predicate, String... settings) {
        predicate.configure(settings(settings));
        return predicate;
    }

    /** Applies a transform as Connect does under a predicate. */
    static <R extends ConnectRecord<R>> List<R> through(
            List<R> records, UnaryOperator<R> transform, Predicate<R> predicate, boolean negate) {
        return records.stream()
                .map(record -> predicate.test(record) != negate ? transform.apply(record) : record)
                .filter(Objects::nonNull)
                .toList();
    }

    /** The same records, as those of a followed log or of a complete file. */
    static List<SourceRecord> following(List<SourceRecord> records, boolean followed) {
        return records.stream()
                .map(ConnectRecords::read)
                .map(record -> {
                    RecordHeaders headers = record.headers();
                    headers.follow = !followed
                            ? RecordHeaders.Follow.NO
                            : headers.follow == RecordHeaders.Follow.TAIL
                                    ? headers.follow
                                    : RecordHeaders.Follow.GROWING;
                    return toSource(record);
                })
                .toList();
    }

    /** Writes the records as a sink does that is restarted from its checkpoint after each one. */
    static byte[] assemble(List<? extends ConnectRecord<?>> records, Conversion conversion) throws IOException {
        return assemble(records, conversion, FileAssembler.Gaps.UNWANTED, new ArrayList<>());
    }

    /** A gap fails the test, unless gaps are allowed or the file is followed. */
    static byte[] assemble(
            List<? extends ConnectRecord<?>> records,
            Conversion conversion,
            FileAssembler.Gaps gaps,
            List<String> warnings)
            throws IOException {
        return assemble(records, index -> TransformChain.NONE, conversion, gaps, warnings);
    }

    /** @param onSink the sink's own chain when it gets the record with an index */
    static byte[] assemble(
            List<? extends ConnectRecord<?>> records,
            IntFunction<TransformChain> onSink,
            Conversion conversion,
            FileAssembler.Gaps gaps,
            List<String> warnings)
            throws IOException {
        LineObserver observer = observer(warnings);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        FileAssembler assembler = new FileAssembler(conversion, file);
        for (int index = 0; index < records.size(); index++) {
            LineRecord record = ConnectRecords.read(records.get(index));
            record.headers().requireComplete();
            FileAssembler.Sequence sequence = assembler.classify(record.headers());
            if (sequence == FileAssembler.Sequence.GAP
                    && gaps == FileAssembler.Gaps.UNWANTED
                    && record.headers().follow == RecordHeaders.Follow.NO) {
                throw new AssertionError("a gap before line " + record.headers().line);
            } else if (sequence != FileAssembler.Sequence.ALREADY_WRITTEN) {
                assembler.write(record, gaps, onSink.apply(index), observer);
                ByteArrayOutputStream state = new ByteArrayOutputStream();
                assembler.save(new DataOutputStream(state));
                assertThat(assembler.checksumDiffers(record.headers()))
                        .as("a false alarm")
                        .isFalse();
                long checksum = assembler.checksum();
                assembler = new FileAssembler(conversion, file);
                assembler.restore(new DataInputStream(new ByteArrayInputStream(state.toByteArray())), checksum, false);
            }
        }
        return file.toByteArray();
    }

    static LineObserver observer(List<String> warnings) {
        return new LineObserver() {
            @Override
            public void line(Separator ending) {}

            @Override
            public void warning(String reason) {
                warnings.add(reason);
            }
        };
    }

    static String assembleText(List<SourceRecord> records) throws IOException {
        return new String(assemble(records.stream().map(Wire.STRING::carry).toList(), Conversion.NONE), UTF_8);
    }

    static List<Object> values(List<? extends ConnectRecord<?>> records) {
        return records.stream().<Object>map(ConnectRecord::value).toList();
    }

    static List<Object> endings(List<SourceRecord> records) {
        return records.stream()
                .map(record -> record.headers().lastWithName("recsep.eol").value())
                .toList();
    }

    private static RecordSplitter splitter(
            byte[] file, int size, SplitPlan plan, SplitCursor from, RecordSplitter.Extent extent) {
        int start = (int) from.position();
        return new RecordSplitter(
                new ByteArrayInputStream(file, start, size - start), plan, from, extent, LineObserver.NONE);
    }

    private static void drain(RecordSplitter splitter, List<SourceRecord> records) throws IOException {
        for (LineRecord record = splitter.next(); record != null; record = splitter.next()) {
            records.add(toSource(record));
        }
    }
}
