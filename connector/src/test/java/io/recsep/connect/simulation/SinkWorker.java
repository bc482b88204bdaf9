package io.recsep.connect.simulation;

import io.recsep.connect.sink.HostedSink;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.connect.errors.RetriableException;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTask;
import org.apache.kafka.connect.sink.SinkTaskContext;
import org.apache.kafka.connect.source.SourceRecord;

/** Connect's sink worker and its consumer, with the same books of offsets, oddities included. */
final class SinkWorker extends Worker {
    private static final int MOST_FAILED_COMMITS = 3;

    private final SinkWorker[] owners;
    private final SinkTask task;
    private final Map<Integer, Long> positions = new TreeMap<>();
    private final Map<Integer, Long> lastCommitted = new TreeMap<>();
    private final Map<Integer, Long> current = new TreeMap<>();

    /** The ends of the batch. Connect keeps them for a revoked partition, though it drops the records. */
    private final Map<Integer, Long> batchEnds = new TreeMap<>();

    private final Map<Integer, Long> seeks = new TreeMap<>();

    /** For each partition that has had a commit since it was assigned: the failed ones since the last. */
    private final Map<Integer, Integer> failedCommits = new TreeMap<>();

    private final List<SinkRecord> batch = new ArrayList<>();
    private final int commitPace = run.pick(1, 3, 12);
    private boolean deposed;

    /** @param owners the consumer group: each partition's member, or null */
    SinkWorker(World world, SinkWorker[] owners, Map<String, String> properties) {
        super(world, false);
        this.owners = owners;
        task = HostedSink.task(machine);
        task.initialize(new Context(properties));
        task.start(properties);
    }

    @Override
    void iterate() {
        if (run.oneIn(commitPace)) {
            commit(List.copyOf(positions.keySet()), false);
        }
        if (batch.isEmpty() && run.strikes(Fault.REWIND, 20)) {
            positions.putAll(lastCommitted);
            current.putAll(lastCommitted);
        }
        seek();
        rebalance();
        if (batch.isEmpty()) {
            fetch();
        }
        try {
            run.trace("%s: put %d records up to %s", machine.name, batch.size(), batchEnds);
            task.put(new ArrayList<>(batch));
            current.putAll(batchEnds);
            batchEnds.clear();
            batch.clear();
        } catch (RetriableException e) {
            run.trace("%s: %s", machine.name, e.getMessage());
        }
    }

    @Override
    void close() {
        if (!deposed && !positions.keySet().stream().allMatch(partition -> equals(owners[partition]))) {
            iterate(); // or its first commit could fail unseen: see mayFail
        } else if (run.oneIn(2)) {
            closeLost();
        }
        revoke(List.copyOf(positions.keySet()));
        task.stop();
    }

    @Override
    void depose() {
        deposed = true;
        for (int partition = 0; partition < owners.length; partition++) {
            owners[partition] = equals(owners[partition]) ? null : owners[partition];
        }
    }

    @Override
    boolean isBusy() {
        return !batch.isEmpty() || positions.isEmpty() || hasUnread();
    }

    boolean hasUnread() {
        return !batch.isEmpty()
                || positions.entrySet().stream()
                        .anyMatch(at -> at.getValue() < broker.log(at.getKey()).size());
    }

    private void closeLost() {
        List<Integer> lost = positions.keySet().stream()
                .filter(partition -> !equals(owners[partition]))
                .toList();
        if (!lost.isEmpty()) {
            run.trace("%s has lost %s", machine.name, lost);
            task.close(named(lost));
            lost.forEach(batchEnds::remove);
            forget(lost);
        }
    }

    private void rebalance() {
        closeLost();
        if (!positions.isEmpty() && run.strikes(Fault.REBALANCE, 12)) {
            List<Integer> all = List.copyOf(positions.keySet());
            revoke(run.oneIn(2) ? all : List.of(run.pick(all)));
        }
        List<Integer> gained = new ArrayList<>();
        for (int partition = 0; partition < owners.length && !deposed; partition++) {
            boolean free = owners[partition] == null || owners[partition].machine.isDead();
            if (free && !positions.containsKey(partition) && !run.oneIn(3)) {
                owners[partition] = this;
                moveTo(partition, broker.committed[partition]);
                gained.add(partition);
            }
        }
        if (!gained.isEmpty()) {
            run.trace("%s opens %s at %s", machine.name, gained, positions);
            task.open(named(gained));
            seek();
        }
    }

    private void fetch() {
        int most = run.isCalm() ? 500 : run.pick(0, 1, 2, 5, 500);
        for (Map.Entry<Integer, Long> at : positions.entrySet()) {
            List<SourceRecord> log = broker.log(at.getKey());
            long end = Math.min(log.size(), at.getValue() + most);
            for (long offset = at.getValue(); offset < end; offset++) {
                SourceRecord sent = log.get((int) offset);
                if (sent != null) {
                    batch.add(received(sent, at.getKey(), offset));
                    batchEnds.put(at.getKey(), offset + 1);
                }
            }
            at.setValue(end);
        }
    }

    private void revoke(List<Integer> partitions) {
        run.trace("%s gives up %s", machine.name, partitions);
        commit(partitions, true);
        forget(partitions);
        for (int partition : partitions) {
            owners[partition] = equals(owners[partition]) ? null : owners[partition];
        }
    }

    private void forget(List<Integer> partitions) {
        for (Map<Integer, ?> book : List.of(positions, lastCommitted, current, failedCommits, seeks)) {
            partitions.forEach(book::remove);
        }
        batch.removeIf(record -> partitions.contains(record.kafkaPartition()));
    }

    private void commit(List<Integer> partitions, boolean closing) {
        if (partitions.isEmpty()) {
            return;
        }
        Map<TopicPartition, OffsetAndMetadata> consumed = new HashMap<>();
        partitions.forEach(partition -> consumed.put(named(partition), new OffsetAndMetadata(current.get(partition))));
        Map<TopicPartition, OffsetAndMetadata> offered = task.preCommit(consumed);
        if (closing) {
            task.close(named(partitions));
        }
        Map<Integer, Long> offsets = new TreeMap<>();
        for (int partition : partitions) {
            OffsetAndMetadata offer = offered.get(named(partition));
            boolean valid = offer != null && offer.offset() <= current.get(partition);
            offsets.put(partition, valid ? offer.offset() : lastCommitted.get(partition));
        }
        if (lastCommitted.entrySet().containsAll(offsets.entrySet())) {
            return; // also when a seek, and not a commit, put them there
        }
        boolean fenced = partitions.stream().anyMatch(partition -> !equals(owners[partition]));
        if (fenced || (mayFail(partitions) && run.strikes(Fault.FAILED_COMMIT, 3))) {
            partitions.forEach(partition -> failedCommits.computeIfPresent(partition, (any, count) -> count + 1));
            return;
        }
        run.trace("%s commits %s", machine.name, offsets);
        offsets.forEach((partition, offset) -> {
            if (offset > broker.committed[partition]) {
                failedCommits.put(partition, 0);
            }
            broker.committed[partition] = offset;
        });
        lastCommitted.putAll(offsets);
    }

    /** The sink cannot tell a failed first commit, or a long run of failed ones, from an operator's reset. */
    private boolean mayFail(List<Integer> partitions) {
        return partitions.stream()
                .allMatch(partition -> failedCommits.getOrDefault(partition, Integer.MAX_VALUE) < MOST_FAILED_COMMITS);
    }

    private void seek() {
        seeks.forEach((partition, offset) -> {
            Run.require(positions.containsKey(partition), "%s seeks in a partition that it has not", machine.name);
            run.trace("%s seeks to %d@%d", machine.name, partition, offset);
            moveTo(partition, offset);
        });
        seeks.clear();
    }

    private void moveTo(int partition, long offset) {
        positions.put(partition, offset);
        lastCommitted.put(partition, offset);
        current.put(partition, offset);
    }

    private static SinkRecord received(SourceRecord sent, int partition, long offset) {
        return new SinkRecord(
                sent.topic(),
                partition,
                sent.keySchema(),
                sent.key(),
                sent.valueSchema(),
                sent.value(),
                offset,
                null,
                TimestampType.NO_TIMESTAMP_TYPE,
                sent.headers());
    }

    static TopicPartition named(int partition) {
        return new TopicPartition(Scenario.TOPIC, partition);
    }

    private static List<TopicPartition> named(Collection<Integer> partitions) {
        return partitions.stream().map(SinkWorker::named).toList();
    }

    private final class Context implements SinkTaskContext {
        private final Map<String, String> properties;

        Context(Map<String, String> properties) {
            this.properties = properties;
        }

        @Override
        public Map<String, String> configs() {
            return properties;
        }

        @Override
        public void offset(Map<TopicPartition, Long> offsets) {
            offsets.forEach(this::offset);
        }

        @Override
        public void offset(TopicPartition partition, long offset) {
            seeks.put(partition.partition(), offset);
        }

        @Override
        public void timeout(long millis) {}

        @Override
        public Set<TopicPartition> assignment() {
            return Set.copyOf(named(positions.keySet()));
        }

        @Override
        public void pause(TopicPartition... partitions) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void resume(TopicPartition... partitions) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void requestCommit() {
            throw new UnsupportedOperationException();
        }
    }
}
