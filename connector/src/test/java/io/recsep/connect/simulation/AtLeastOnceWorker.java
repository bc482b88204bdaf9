package io.recsep.connect.simulation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.connect.source.SourceRecord;

/**
 * Connect's usual source worker. Its producer has one batch in flight for each partition, and is not idempotent. An
 * offset can be stored once every record before it, of its own source partition, has been acknowledged.
 */
final class AtLeastOnceWorker extends SourceWorker {
    private static final class Submitted {
        final SourceRecord record;
        final Partition partition;
        RecordMetadata written;
        boolean acknowledged;

        Submitted(SourceRecord record, Partition partition) {
            this.partition = partition;
            this.record = record;
        }
    }

    private final Map<String, Deque<Submitted>> unsent = new TreeMap<>();
    private final Map<Map<String, ?>, Deque<Submitted>> submitted = new LinkedHashMap<>();
    private final int producerPace = run.pick(1, 2, 4);
    private final int flushPace = run.pick(1, 4, 15);
    private final boolean toleratesErrors;
    private boolean failed;

    AtLeastOnceWorker(World world, Map<String, String> properties) {
        super(world, properties);
        toleratesErrors = properties.get("errors.tolerance").equals("all");
    }

    @Override
    void send(List<SourceRecord> records) throws InterruptedException {
        for (SourceRecord record : records) {
            Submitted entry = new Submitted(record, broker.partitionOf(record));
            unsent.computeIfAbsent(String.valueOf(broker.partitionOf(record)), any -> new ArrayDeque<>())
                    .add(entry);
            submitted
                    .computeIfAbsent(record.sourcePartition(), any -> new ArrayDeque<>())
                    .add(entry);
        }
        for (Deque<Submitted> queue : unsent.values()) {
            if (!queue.isEmpty() && (run.isCalm() || run.oneIn(producerPace))) {
                produce(queue, run.isCalm() || run.oneIn(2) ? queue.size() : 1 + run.below(queue.size()));
            }
        }
        if (failed) {
            stop();
        } else if (run.isCalm() || run.oneIn(flushPace)) {
            flushOffsets();
        }
    }

    @Override
    void commitFinally() throws InterruptedException {
        for (Deque<Submitted> queue : unsent.values()) {
            if (!queue.isEmpty() && (run.isCalm() || !run.oneIn(4))) {
                produce(queue, queue.size());
            }
        }
        flushOffsets();
    }

    private void produce(Deque<Submitted> queue, int count) throws InterruptedException {
        List<Submitted> batch = new ArrayList<>();
        while (batch.size() < count) {
            batch.add(queue.remove());
        }
        boolean refused = run.strikes(Fault.REFUSED_RECORD, 10);
        if (refused) {
            batch.forEach(entry -> broker.refusedKeys.add((String) entry.record.key()));
        } else {
            do {
                batch.forEach(entry -> entry.written = broker.append(entry.record, entry.partition));
            } while (run.strikes(Fault.REPEATED_BATCH, 4));
        }
        dieMaybe();
        failed |= refused && !toleratesErrors;
        if (!refused || toleratesErrors) {
            for (Submitted entry : batch) {
                entry.acknowledged = true;
                task.commitRecord(entry.record, entry.written);
            }
        }
    }

    /** The offsets topic has many partitions, so a crash can leave any of one flush's offsets stored. */
    private void flushOffsets() {
        List<Deque<Submitted>> queues = new ArrayList<>(submitted.values());
        while (!queues.isEmpty()) {
            Deque<Submitted> queue = queues.remove(run.below(queues.size()));
            SourceRecord latest = null;
            while (!queue.isEmpty() && queue.peek().acknowledged) {
                latest = queue.remove().record;
            }
            if (latest != null) {
                broker.store(latest.sourcePartition(), latest.sourceOffset());
                dieMaybe();
            }
        }
    }

    private void dieMaybe() {
        if (run.strikes(Fault.KILL, 25)) {
            machine.kill();
            throw new Machine.Killed();
        }
    }
}
