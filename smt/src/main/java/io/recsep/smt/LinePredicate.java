package io.recsep.smt;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.connect.common.Release;
import io.recsep.connect.common.config.ConfigBuilder;
import io.recsep.connect.common.config.ConfigParser;
import io.recsep.connect.common.config.Setting;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.MalformedRecordException;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.TestedHeader;
import io.recsep.internal.record.edit.LineCondition;
import io.recsep.internal.record.edit.RecordTester;
import io.recsep.internal.record.edit.SharedEditState;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.components.Versioned;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.header.Headers;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.predicates.Predicate;
import org.jspecify.annotations.Nullable;

/** What the predicates share. Each is false for a record without a line, such as a tombstone, even when inverted. */
abstract class LinePredicate<R extends ConnectRecord<R>> implements Predicate<R>, Versioned {
    private static final ConfigBuilder SHARED = ConfigBuilder.forTransform("Shared");
    private static final Setting<Boolean> INVERT = SHARED.flag(
            "invert",
            "Invert",
            "Makes it true for the other lines. Unlike with `negate`, it stays false for a marker.");
    private static final Setting<TransformWarnings.OnWait> ON_WAIT = SHARED.choice(
            "on.wait",
            "If it must guess",
            TransformWarnings.OnWait.WARN,
            "What to do when it sees only a part of a long line and may answer wrongly, which only recsep's sink can mend: `warn` once, or `fail` the record.");

    final TransformWarnings warnings = new TransformWarnings(getClass());
    private FieldSelector fields = FieldSelector.NONE;
    private boolean inverted;
    private @Nullable RecordTester tester;

    /** After a failed send, Connect tests the same record again. That must not add to {@code recsep.tested}. */
    private @Nullable Headers lastTested;

    abstract LineCondition condition(ConfigParser config);

    /** Returns the text to test in place of a Struct or a Map when {@code fields} is not set, or null for false. */
    abstract @Nullable String withoutFields(RecordHeaders headers);

    static ConfigDef withSharedSettings(ConfigBuilder own) {
        return own.build(SharedSettings.FIELDS, INVERT, ON_WAIT);
    }

    @Override
    public void configure(Map<String, ?> given) {
        ConfigParser config = ConfigParser.forTransform(config(), given);
        fields = config.get(SharedSettings.FIELDS);
        inverted = config.get(INVERT);
        tester = new RecordTester(condition(config), inverted, warnings);
        warnings.onWait(config.get(ON_WAIT));
    }

    @Override
    public boolean test(R record) {
        if (tester == null) {
            throw new IllegalStateException("the predicate has not been configured");
        }
        warnings.about(record);
        try {
            return record.value() != null && holds(tester, record);
        } catch (IOException | MalformedRecordException e) {
            throw warnings.failure(e);
        }
    }

    @Override
    public String version() {
        return Release.VERSION;
    }

    @Override
    public void close() {
        SharedEditState.end();
    }

    private boolean holds(RecordTester tester, R record) throws IOException {
        RecordHeaders headers = ConnectRecords.headersWithOffset(record);
        if (headers.file != null && record.headers() != lastTested) {
            lastTested = record.headers();
            String tested = TestedHeader.withTestAdded(headers, !(record instanceof SourceRecord));
            record.headers().remove(RecordHeaders.TESTED).addString(RecordHeaders.TESTED, tested);
        }
        Object value = record.value();
        if (ConnectRecords.isText(value) && !fields.areNamed()) {
            return holdsForText(tester, record, LineRecord.of(headers, ConnectRecords.plain(value)));
        } else if (!headers.holdsText()) {
            return false;
        } else if (ConnectRecords.isText(value)) {
            throw new MalformedRecordException(FieldSelector.ON_TEXT);
        } else if (fields.equals(FieldSelector.NONE)) {
            String text = withoutFields(headers);
            return text != null && holdsForText(tester, record, new LineRecord(headers, text));
        }
        FieldSelector.requireOneLine(headers);
        boolean[] found = new boolean[1];
        FieldSelector.TextVisitor look = text -> {
            found[0] = found[0] || tester.holdsInField(text);
            return text;
        };
        fields.visit(value, look, warnings);
        return found[0] != inverted;
    }

    /** A predicate cannot return a new record, so it changes this one's headers to tell the sink about its result. */
    private boolean holdsForText(RecordTester tester, R record, LineRecord text) throws IOException {
        RecordTester.TestResult result = tester.test(text, !(record instanceof SourceRecord));
        if (result.headers() != text.headers()) {
            ConnectRecords.changeHeaders(record.headers(), text.headers(), result.headers());
        }
        return result.holds();
    }
}
