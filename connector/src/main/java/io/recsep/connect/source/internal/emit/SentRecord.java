package io.recsep.connect.source.internal.emit;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.internal.record.RecordHeaders;
import java.util.Map;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/** A record with the {@link Acks} to update when Connect passes it to {@code commitRecord}. */
final class SentRecord extends SourceRecord {
    /** Roughly the heap that a record takes apart from its value. */
    private static final int OVERHEAD_BYTES = 600;

    final Acks acks;
    final boolean last;
    final long line;

    /** Its number among the records of {@link #acks}. */
    final long number;

    volatile boolean acknowledged;

    SentRecord(
            Map<String, ?> partition,
            @Nullable Map<String, ?> offset,
            String topic,
            String key,
            Object value,
            long timestamp,
            RecordHeaders headers,
            Acks acks) {
        super(
                partition,
                offset,
                topic,
                null,
                Schema.STRING_SCHEMA,
                key,
                ConnectRecords.schemaOf(value),
                value,
                timestamp);
        ConnectRecords.addHeaders(headers(), headers);
        this.acks = acks;
        this.number = acks.sent();
        this.line = headers.line;
        this.last = headers.last;
    }

    /** Copies a record, with another partition's offset in place of its own. A null offset is a tombstone. */
    SentRecord(SentRecord record, Map<String, ?> partition, @Nullable Map<String, ?> offset) {
        super(
                partition,
                offset,
                record.topic(),
                null,
                record.keySchema(),
                record.key(),
                record.valueSchema(),
                record.value(),
                record.timestamp(),
                record.headers());
        this.acks = record.acks;
        this.number = record.number;
        this.line = record.line;
        this.last = record.last;
    }

    int weight() {
        return OVERHEAD_BYTES + (value() instanceof String text ? text.length() : ((byte[]) value()).length);
    }

    /** An exactly-once worker keeps its records in a hash map, and hashing all of their content is slow. */
    @Override
    public int hashCode() {
        return System.identityHashCode(this);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }
}
