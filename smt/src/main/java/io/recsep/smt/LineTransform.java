package io.recsep.smt;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.connect.common.Release;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.MalformedRecordException;
import io.recsep.internal.record.RecordHeaders;
import java.io.IOException;
import org.apache.kafka.connect.components.Versioned;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.header.Headers;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.jspecify.annotations.Nullable;

/** The base of all transforms: converts Connect's record to a {@link LineRecord}, and the result back. */
abstract class LineTransform<R extends ConnectRecord<R>> implements Transformation<R>, Versioned {
    final TransformWarnings warnings = new TransformWarnings(getClass());

    /**
     * Returns the new record, the same object for no change, or null to remove it.
     *
     * @param key the record's key on a source, where the result must still fit a Kafka message; null on a sink
     */
    abstract @Nullable LineRecord transform(LineRecord record, @Nullable String key) throws IOException;

    @Override
    public @Nullable R apply(R record) {
        warnings.about(record);
        try {
            return transform(record);
        } catch (IOException | MalformedRecordException e) {
            throw warnings.failure(e);
        }
    }

    @Override
    public String version() {
        return Release.VERSION;
    }

    @Override
    public void close() {}

    /** Tombstones, and the records that the source sends only to change its offsets, pass unchanged. */
    @Nullable
    R transform(R record) throws IOException {
        Object value = record.value();
        if (value == null) {
            return record;
        }
        RecordHeaders headers = ConnectRecords.headersWithOffset(record);
        if (headers.housekeeping) {
            return record;
        } else if (!ConnectRecords.isText(value)) {
            throw new MalformedRecordException(
                    "the value is a " + value.getClass().getSimpleName()
                            + " and not a string or bytes; put this transform where the value is text, as after ExtractField");
        }
        LineRecord before = LineRecord.of(headers, ConnectRecords.plain(value));
        before.checkConverter();
        LineRecord after = transform(before, record instanceof SourceRecord ? String.valueOf(record.key()) : null);
        return after == null
                ? null
                : with(record, headers, after.headers(), after.value() == before.value() ? value : after.value());
    }

    /** Rewrites the headers on a copy, since records can share their headers. */
    final R with(R record, RecordHeaders before, RecordHeaders after, Object value) {
        if (before == after && value == record.value()) {
            return record;
        }
        Headers connectHeaders = record.headers();
        if (before != after) {
            connectHeaders = connectHeaders.duplicate();
            ConnectRecords.changeHeaders(connectHeaders, before, after);
        }
        return withValue(record, value, connectHeaders);
    }

    final R withValue(R record, Object value, Headers connectHeaders) {
        return record.newRecord(
                record.topic(),
                record.kafkaPartition(),
                record.keySchema(),
                record.key(),
                record.valueSchema(),
                value,
                record.timestamp(),
                connectHeaders);
    }
}
