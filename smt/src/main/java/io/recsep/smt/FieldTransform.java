package io.recsep.smt;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.record.MalformedRecordException;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.edit.ValueEditor;
import java.io.IOException;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.data.Struct;
import org.jspecify.annotations.Nullable;

/** An edit that can also work on a record's fields, or on its key. */
abstract class FieldTransform<R extends ConnectRecord<R>> extends EditTransform<R> {
    enum KeyOrValue {
        KEY,
        VALUE
    }

    private final KeyOrValue side;
    private FieldSelector fields = FieldSelector.NONE;
    private FieldSelector.TextVisitor edit = text -> text;

    FieldTransform(KeyOrValue side) {
        this.side = side;
    }

    /** Deals with a key or a value that is no text, when no fields are named. */
    abstract R withoutFields(R record, KeyOrValue side);

    @Override
    final void configure(Settings settings, EditStep step) {
        fields = settings.fields();
        edit = new ValueEditor(step, warnings)::editField;
    }

    @Override
    final @Nullable R transform(R record) throws IOException {
        Object given = side == KeyOrValue.KEY ? record.key() : record.value();
        if (given == null) {
            return record;
        }
        boolean text = !(given instanceof Struct) && ConnectRecords.isText(given);
        if (text && side == KeyOrValue.VALUE && !fields.areNamed()) {
            return super.transform(record);
        }
        RecordHeaders headers = record.headers().isEmpty() ? null : ConnectRecords.headers(record.headers());
        // A file's marker gets the same key as its lines.
        if (headers != null && (side == KeyOrValue.KEY ? headers.housekeeping : !headers.holdsText())) {
            return record;
        } else if (!text && fields.equals(FieldSelector.NONE)) {
            return withoutFields(record, side);
        } else if (text && fields.areNamed()) {
            throw new MalformedRecordException(FieldSelector.ON_TEXT);
        } else if (headers != null && side == KeyOrValue.VALUE) {
            FieldSelector.requireOneLine(headers);
        }
        Object edited = (text ? FieldSelector.WHOLE : fields).visit(given, edit, warnings);
        if (edited == given) {
            return record;
        } else if (side == KeyOrValue.KEY) {
            if (headers != null && headers.file != null) {
                warnings.once(
                        "the key is a file's path, and files that get the same one replace each other at the sink");
            }
            return record.newRecord(
                    record.topic(),
                    record.kafkaPartition(),
                    record.keySchema(),
                    edited,
                    record.valueSchema(),
                    record.value(),
                    record.timestamp());
        }
        return withFields(record, headers, edited);
    }

    /** The line's original bytes go, since they still hold what a mask has taken out. */
    private R withFields(R record, @Nullable RecordHeaders headers, Object value) {
        if (headers == null) {
            return withValue(record, value, record.headers());
        }
        if (headers.raw != null) {
            warnings.once(
                    "the line has bytes that are no text in its charset, and an edit of its fields does not keep them");
        }
        RecordHeaders after = headers.copy();
        after.raw = null;
        after.markEdited();
        return with(record, headers, after, value);
    }
}
