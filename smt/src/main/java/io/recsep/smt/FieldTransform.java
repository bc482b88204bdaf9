package io.recsep.smt;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.connect.common.config.ConfigParser;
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

    /** Handles a key or a value that is not text, such as a Struct, when {@code fields} is not set. */
    abstract R withoutFields(R record, KeyOrValue side);

    @Override
    void configure(ConfigParser config, EditStep step) {
        fields = config.get(SharedSettings.FIELDS);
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
        // A marker has no text to edit, but its key has to change along with the keys of its file's lines.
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

    /** Removes {@code recsep.raw}, the line's original bytes, which would still show the text that was replaced. */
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
