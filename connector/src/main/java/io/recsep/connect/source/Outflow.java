package io.recsep.connect.source;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/**
 * Lets records out no faster than Kafka takes them. The producer's buffer is no bound on the heap: it counts compressed
 * bytes, and Connect keeps each record whole until it is acknowledged.
 */
final class Outflow {
    private static final long MAX_UNANSWERED_WEIGHT = 24 << 20;
    private static final long LONGEST_PAUSE_MILLIS = 50;

    private final SourceContext source;
    private final Feed feed;
    private final Tombstones tombstones;
    private final AtomicLong answered = new AtomicLong();
    private long released;
    private long writtenOff;
    private volatile boolean transactional;
    private List<SentRecord> held = List.of();
    private volatile @Nullable Thread polling;

    Outflow(SourceContext source, Feed feed, Tombstones tombstones) {
        this.source = source;
        this.feed = feed;
        this.tombstones = tombstones;
    }

    /** Returns the next records, or null after a short wait. */
    @Nullable
    List<SourceRecord> poll() throws InterruptedException {
        polling = Thread.currentThread();
        long unanswered = released - Math.max(answered.get(), writtenOff);
        if (unanswered > (held.isEmpty() ? MAX_UNANSWERED_WEIGHT : 0)) {
            source.host().sleep(1);
            return null;
        }
        List<SentRecord> records = held;
        held = List.of();
        long idleMillis = 0;
        if (records.isEmpty()) {
            Batch batch = new Batch(source);
            idleMillis = feed.step(batch);
            source.tally().flushTo(source.metrics());
            // Which kind of worker this is shows with its first answer, and carriers have to wait for that.
            records = firstWave(tombstones.attachTo(batch.records(), transactional || answered.get() > 0));
        }
        if (records.isEmpty()) {
            if (idleMillis > 0) {
                source.host().sleep(Math.min(idleMillis, LONGEST_PAUSE_MILLIS));
            }
            return null;
        }
        for (SentRecord record : records) {
            released += record.weight();
        }
        return new ArrayList<>(records);
    }

    /** From any thread. */
    void answered(SourceRecord record, boolean written) {
        if (record instanceof SentRecord sent) {
            sent.receipt.answered(written, sent.last);
            answered.addAndGet(sent.weight());
        }
    }

    /**
     * An exactly-once worker commits on the polling thread, and says nothing of a transaction's records if a transform
     * dropped them all. Waiting for those would be waiting for ever.
     */
    void committed() {
        if (Thread.currentThread().equals(polling)) {
            transactional = true;
            writtenOff = source.settings().hasTransforms ? released : writtenOff;
        }
    }

    private List<SentRecord> firstWave(Tombstones.Waves waves) {
        if (waves.carriers().isEmpty()) {
            return waves.others();
        } else if (transactional) {
            List<SentRecord> transaction = new ArrayList<>(waves.carriers());
            transaction.addAll(waves.others());
            return transaction;
        }
        held = waves.others();
        return waves.carriers();
    }
}
