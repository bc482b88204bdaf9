package io.recsep.connect.source.internal.emit;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.emit.OffsetTombstones.Attached;
import io.recsep.internal.util.Printable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/**
 * Polls a {@link RecordFeed}, and pauses while too many of its records are unacknowledged. The producer's buffer does
 * not bound the heap: it counts compressed bytes, and Connect keeps each whole record until it is acknowledged.
 */
public final class InFlightLimiter {
    private static final long MAX_UNACKED_WEIGHT = 24 << 20;

    /** No topic refuses a record for its size if it weighs less than this. */
    private static final int MIN_REFUSED_WEIGHT = 2048;

    private static final long MAX_PAUSE_MILLIS = 50;

    private final SourceContext source;
    private final RecordFeed feed;
    private final OffsetTombstones tombstones;
    private final TombstoneWatchdog watchdog;
    private final List<SentRecord> inFlight = new ArrayList<>();
    private boolean transactionEnded;
    private final AtomicLong acknowledgedWeight = new AtomicLong();
    private long sentWeight;
    private long committedWeight;
    private volatile boolean transactional;
    private volatile boolean committedOnOtherThread;
    private volatile @Nullable Thread pollingThread;

    /** The rest of a batch, which waits until the records with its tombstones are acknowledged. */
    private List<SentRecord> held = List.of();

    public InFlightLimiter(SourceContext source, RecordFeed feed, OffsetTombstones tombstones) {
        this.source = source;
        this.feed = feed;
        this.tombstones = tombstones;
        this.watchdog = new TombstoneWatchdog(source);
    }

    /** Returns the next records, or null after a short wait. */
    @Nullable
    public List<SourceRecord> poll() throws InterruptedException {
        pollingThread = Thread.currentThread();
        watchdog.readBackIfDue();
        long unacked = sentWeight - Math.max(acknowledgedWeight.get(), committedWeight);
        if (unacked > (held.isEmpty() ? MAX_UNACKED_WEIGHT : 0)) {
            source.environment().sleep(1);
            return null;
        }
        inFlight.removeIf(record -> record.acknowledged || transactionEnded);
        transactionEnded = false;
        List<SentRecord> records = held;
        held = List.of();
        long idleMillis = 0;
        if (records.isEmpty()) {
            PollBatch batch = new PollBatch(source);
            idleMillis = feed.step(batch);
            source.counters().flushTo(source.metrics());
            records = withTombstones(batch.records());
        }
        if (records.isEmpty()) {
            if (idleMillis > 0) {
                source.environment().sleep(Math.min(idleMillis, MAX_PAUSE_MILLIS));
            }
            return null;
        }
        for (SentRecord record : records) {
            sentWeight += record.weight();
        }
        if (transactional) {
            watchdog.sent(records);
        }
        inFlight.addAll(records);
        return new ArrayList<>(records);
    }

    /** Takes a {@code commitRecord} call, on any thread. */
    public void acknowledged(SourceRecord record, @Nullable RecordMetadata written) {
        if (record instanceof SentRecord sent) {
            sent.acknowledged = true;
            sent.acks.acknowledged(sent, written);
            acknowledgedWeight.addAndGet(sent.weight());
        }
    }

    /**
     * Takes a {@code commit} call. Between polls, only an exactly-once worker makes it on the polling thread. If a
     * transform dropped all of a transaction's records, such a worker acknowledges them only with a later one that it
     * writes. So with transforms a commit counts as acknowledging all that was sent.
     */
    public void committed() {
        if (Thread.currentThread().equals(pollingThread)) {
            transactional = true;
            transactionEnded = true;
            watchdog.committed();
            committedWeight = source.settings().hasTransforms ? sentWeight : committedWeight;
        } else {
            committedOnOtherThread = true;
        }
    }

    /**
     * Warns of the unacknowledged records when the task stops, if one is large enough to be refused. A refused record
     * fails the task, unless errors are tolerated, and Connect tells neither the task nor the log which record it was.
     */
    public void stopped() {
        watchdog.clear();
        List<SentRecord> left = inFlight.stream()
                .filter(record -> !record.acknowledged && record.line > 0)
                .toList();
        if (left.isEmpty()) {
            return;
        }
        SentRecord first = left.get(0);
        SentRecord largest = Collections.max(left, Comparator.comparingInt(SentRecord::weight));
        if (largest.weight() < MIN_REFUSED_WEIGHT) {
            return;
        }
        String other = largest.equals(first)
                ? ""
                : "; the largest is line " + largest.line + " of " + Printable.quoted(largest.key());
        String more = left.size() > 1 ? " and " + (left.size() - 1) + " more records" : "";
        String reason = "the task stops before Kafka has acknowledged line " + first.line + more + other
                + ". The file stays, and goes on at the next start. If the task failed on a record that is too large,"
                + " lower max.record.bytes to the topic's max.message.bytes";
        source.warn((String) first.key(), reason);
    }

    /**
     * Attaches tombstones, and returns the records to send now. If the connector has its own offset store, newer
     * versions of Connect write a tombstone on another thread. An exactly-once worker commits meanwhile and then hangs.
     * So with such a store, tombstones wait until a commit has shown that the worker is not exactly-once.
     */
    private List<SentRecord> withTombstones(List<SentRecord> records) {
        if (source.settings().hasOwnOffsetStore && !committedOnOtherThread && !source.settings().follows) {
            if (transactional) {
                tombstones.discard(
                        "an exactly-once worker cannot drop them from a connector's own offsets topic; remove"
                                + " offsets.storage.topic, or drop them through the REST API");
            }
            return records;
        }
        // Tombstones wait for the first acknowledgement: only then do we know whether the worker is transactional.
        Attached attached = tombstones.attachTo(records, transactional || acknowledgedWeight.get() > 0);
        if (attached.first().isEmpty()) {
            return attached.rest();
        } else if (transactional) {
            return Stream.concat(attached.first().stream(), attached.rest().stream())
                    .toList();
        }
        held = attached.rest();
        return attached.first();
    }
}
