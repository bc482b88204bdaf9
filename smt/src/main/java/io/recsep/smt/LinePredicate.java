package io.recsep.smt;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.connect.common.Release;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.MalformedRecordException;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.TestedHeader;
import io.recsep.internal.record.edit.LineCondition;
import io.recsep.internal.record.edit.RecordTester;
import io.recsep.internal.record.edit.SharedEditState;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.connect.components.Versioned;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.header.Headers;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.predicates.Predicate;
import org.jspecify.annotations.Nullable;

/** What the predicates share. None holds for a record without a line, such as a tombstone, even when inverted. */
abstract class LinePredicate<R extends ConnectRecord<R>> implements Predicate<R>, Versioned {
    final TransformWarnings warnings = new TransformWarnings(getClass());
    private FieldSelector fields = FieldSelector.NONE;
    private boolean inverted;
    private @Nullable RecordTester judge;

    /** After a failed send Connect puts the same record through the chain again, which must not lengthen its trail. */
    private @Nullable Headers lastTested;

    abstract LineCondition condition(Settings settings);

    /** The text to judge in place of a structure when no fields are named, or null if there is none. */
    abstract @Nullable String withoutFields(RecordHeaders headers);

    @Override
    public void configure(Map<String, ?> given) {
        Settings settings = new Settings(config(), given);
        fields = settings.fields();
        inverted = settings.flag(Settings.INVERT);
        judge = new RecordTester(condition(settings), inverted, warnings);
        warnings.onWait(settings.onWait());
    }

    @Override
    public boolean test(R record) {
        if (judge == null) {
            throw new IllegalStateException("the predicate has not been configured");
        }
        warnings.about(record);
        try {
            return record.value() != null && holds(judge, record);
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

    private boolean holds(RecordTester judge, R record) throws IOException {
        RecordHeaders headers = ConnectRecords.headersWithOffset(record);
        if (headers.file != null && record.headers() != lastTested) {
            lastTested = record.headers();
            String trail = TestedHeader.extended(headers, !(record instanceof SourceRecord));
            record.headers().remove(RecordHeaders.TESTED).addString(RecordHeaders.TESTED, trail);
        }
        Object value = record.value();
        if (ConnectRecords.isText(value) && !fields.areNamed()) {
            return holdsForText(judge, record, LineRecord.of(headers, ConnectRecords.plain(value)));
        } else if (!headers.holdsText()) {
            return false;
        } else if (ConnectRecords.isText(value)) {
            throw new MalformedRecordException(FieldSelector.ON_TEXT);
        } else if (fields.equals(FieldSelector.NONE)) {
            String text = withoutFields(headers);
            return text != null && holdsForText(judge, record, new LineRecord(headers, text));
        }
        FieldSelector.requireOneLine(headers);
        boolean[] found = new boolean[1];
        FieldSelector.TextVisitor look = text -> {
            found[0] = found[0] || judge.holdsInField(text);
            return text;
        };
        fields.visit(value, look, warnings);
        return found[0] != inverted;
    }

    /** A predicate cannot return another record, so what the sink must know of its answer goes into this one's headers. */
    private boolean holdsForText(RecordTester judge, R record, LineRecord text) throws IOException {
        RecordTester.TestResult verdict = judge.judge(text, !(record instanceof SourceRecord));
        if (verdict.headers() != text.headers()) {
            ConnectRecords.changeHeaders(record.headers(), text.headers(), verdict.headers());
        }
        return verdict.holds();
    }
}
