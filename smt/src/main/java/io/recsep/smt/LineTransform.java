package io.recsep.smt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.format.LineRecord;
import io.recsep.internal.format.MalformedRecordException;
import io.recsep.internal.format.Tags;
import io.recsep.internal.text.Printable;
import io.recsep.smt.internal.ConnectRecords;
import io.recsep.smt.internal.Release;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.connect.components.Versioned;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.header.Headers;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.jspecify.annotations.Nullable;

/** What the transforms share: from Connect's record to the record format and back. A tombstone passes as it is. */
abstract class LineTransform<R extends ConnectRecord<R>> implements Transformation<R>, Versioned {
    /**
     * Returns the new record, or the same object for no change.
     *
     * @param key the record's key if it is on its way to Kafka, and so must fit a message
     */
    abstract LineRecord transform(LineRecord record, @Nullable String key) throws IOException;

    @Override
    public R apply(R record) {
        if (record.value() == null) {
            return record;
        }
        try {
            LineRecord before = ConnectRecords.read(record);
            before.checkConverter();
            LineRecord after = transform(before, record instanceof SourceRecord ? String.valueOf(record.key()) : null);
            boolean sameValue = after.value() == before.value();
            return with(record, before.tags(), after.tags(), sameValue ? record.value() : after.value());
        } catch (IOException | MalformedRecordException e) {
            throw failure(this, record, e);
        }
    }

    @Override
    public String version() {
        return Release.VERSION;
    }

    @Override
    public void close() {}

    /** On Connect 3, a RetriableException would drop the record in silence. */
    static DataException failure(Object plugin, ConnectRecord<?> record, Exception cause) {
        Object key = record.key() instanceof byte[] bytes ? new String(bytes, UTF_8) : record.key();
        String subject = key instanceof CharSequence ? Printable.quoted(key) : "a record of topic " + record.topic();
        String advice = cause instanceof EditFailedException failed && failed.isRunaway()
                ? ". With errors.tolerance=all, the record is left out and other files go on"
                : "";
        return new DataException(
                plugin.getClass().getSimpleName() + " failed on " + subject + ": " + Printable.cause(cause) + advice,
                cause);
    }

    /** Rewrites only the headers that differ, on a copy, since records can share their headers. */
    final R with(R record, Tags before, Tags after, Object value) {
        if (before == after && value == record.value()) {
            return record;
        }
        Map<String, Object> stale = new LinkedHashMap<>();
        before.write(stale::put);
        Headers headers = record.headers().duplicate();
        after.write((name, tag) -> {
            if (!tag.equals(stale.remove(name))) {
                headers.remove(name).add(name, tag, ConnectRecords.schemaOf(tag));
            }
        });
        stale.keySet().forEach(headers::remove);
        return record.newRecord(
                record.topic(),
                record.kafkaPartition(),
                record.keySchema(),
                record.key(),
                record.valueSchema(),
                value,
                record.timestamp(),
                headers);
    }
}
