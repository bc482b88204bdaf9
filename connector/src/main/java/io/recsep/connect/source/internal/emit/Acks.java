package io.recsep.connect.source.internal.emit;

import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Collects the acknowledgements for a series of records, such as one version of a file. Connect reports each record
 * through {@code commitRecord}, on any thread.
 */
public final class Acks {
    /** Where a record was written. */
    public record Location(int partition, long offset) {}

    private final boolean expectsOnePartition;
    private long sent;
    private long outstanding;
    private long dropped;
    private long firstDroppedLine;
    private boolean lastDropped;
    private boolean scattered;

    /** Of the records that Kafka has written, where the one with the highest number is. */
    private @Nullable Location lastWritten;

    private long lastWrittenNumber;
    private @Nullable String topic;

    public Acks() {
        this(false, null);
    }

    /** @param earlier where a record of the same file was written before a restart, or null */
    public Acks(boolean expectsOnePartition, @Nullable Location earlier) {
        this.expectsOnePartition = expectsOnePartition;
        this.lastWritten = earlier;
    }

    /** Counts a new record, and returns its number in the series, from 1. */
    synchronized long sent() {
        outstanding++;
        return ++sent;
    }

    /** Uncounts a record that was taken out of its batch, so Connect will never report it. */
    synchronized void withdrawn() {
        outstanding--;
    }

    /** @param written null if the record was filtered out, or refused under {@code errors.tolerance=all} */
    synchronized void acknowledged(SentRecord record, @Nullable RecordMetadata written) {
        outstanding--;
        if (written == null) {
            firstDroppedLine = dropped++ == 0 ? record.line : Math.min(firstDroppedLine, record.line);
            lastDropped |= record.last;
        } else if (written.hasOffset() && (topic == null || topic.equals(written.topic()))) {
            topic = written.topic();
            writtenAt(record.number, written.partition(), written.offset());
        }
    }

    /** Tells whether Kafka has at least one of the records. */
    public synchronized boolean anyWritten() {
        return sent - outstanding > dropped;
    }

    public synchronized boolean allAcknowledged() {
        return outstanding == 0;
    }

    /** Tells whether a record was filtered out, or refused under {@code errors.tolerance=all}. They look the same. */
    public synchronized boolean anyDropped() {
        return dropped > 0;
    }

    public synchronized boolean lastDropped() {
        return lastDropped;
    }

    public synchronized String describeDropped() {
        return "line " + firstDroppedLine + (dropped > 1 ? " and " + (dropped - 1) + " more records" : "")
                + " did not reach Kafka, and errors.tolerance=all let the task go on. The worker's log has the cause;"
                + " if a record is too large, lower max.record.bytes";
    }

    /** Tells whether the records are not in one partition in order, as after new partitions or a recreated topic. */
    public synchronized boolean isScattered() {
        return scattered;
    }

    public synchronized @Nullable Location lastWritten() {
        return lastWritten;
    }

    private void writtenAt(long number, int partition, long offset) {
        Location before = lastWritten;
        if (before != null && before.partition != partition) {
            scattered |= expectsOnePartition;
        } else if (before != null) {
            scattered |= number > lastWrittenNumber ? offset <= before.offset : offset >= before.offset;
        }
        if (number > lastWrittenNumber) {
            lastWrittenNumber = number;
            lastWritten = new Location(partition, offset);
        }
    }
}
