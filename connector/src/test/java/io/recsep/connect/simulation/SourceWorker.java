package io.recsep.connect.simulation;

import io.recsep.connect.source.HostedSource;
import io.recsep.connect.source.internal.SourceSettings;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTask;
import org.apache.kafka.connect.source.SourceTaskContext;
import org.apache.kafka.connect.storage.OffsetStorageReader;

/** What Connect's two source workers share. An evicted one keeps its disk, and without exactly-once its producer. */
abstract class SourceWorker extends Worker {
    final SourceTask task;
    private boolean evicted;

    SourceWorker(World world, Map<String, String> properties) {
        super(world, true);
        task = HostedSource.task(machine);
        task.initialize(new SourceTaskContext() {
            @Override
            public Map<String, String> configs() {
                return properties;
            }

            @Override
            public OffsetStorageReader offsetStorageReader() {
                return new Reader();
            }
        });
        machine.topic = properties.get("topic");
        machine.settings = SourceSettings.of(properties);
        task.start(properties);
        world.listenTo(HostedSource.metrics(task));
    }

    /** Takes a poll's records, and does some of what the producer and the offset committer have to do. */
    abstract void send(List<SourceRecord> records) throws InterruptedException;

    /** The offset commit of a task that stops. */
    abstract void commitFinally() throws InterruptedException;

    @Override
    final void iterate() {
        try {
            List<SourceRecord> records = task.poll();
            if (!isFenced()) {
                if (records != null) {
                    records.forEach(record -> world.workload.polled(machine, record));
                }
                send(records == null ? List.of() : records);
            }
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    final void close() {
        try {
            if (!isFenced()) {
                commitFinally();
            }
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
        task.stop();
    }

    @Override
    final void evict() {
        evicted = true;
    }

    @Override
    final boolean isBusy() {
        return true;
    }

    private boolean isFenced() {
        return evicted && world.scenario.exactlyOnce;
    }

    private final class Reader implements OffsetStorageReader {
        @Override
        public <T> Map<String, Object> offset(Map<String, T> partition) {
            return offsets(List.of(partition)).get(partition);
        }

        @Override
        public <T> Map<Map<String, T>, Map<String, Object>> offsets(Collection<Map<String, T>> partitions) {
            if (run.strikes(Fault.UNREADABLE_OFFSETS, 5)) {
                throw new ConnectException("Failed to fetch offsets.");
            }
            world.workload.readOffsets(machine);
            Map<Map<String, T>, Map<String, Object>> found = new HashMap<>();
            partitions.forEach(partition -> found.put(partition, broker.sourceOffsets.get(partition)));
            return found;
        }
    }
}
