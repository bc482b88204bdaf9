package io.recsep.connect.simulation;

import io.recsep.connect.sink.HostedSink;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.connect.errors.RetriableException;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTask;
import org.apache.kafka.connect.sink.SinkTaskContext;
import org.apache.kafka.connect.source.SourceRecord;

/** Models Connect's sink worker and its consumer, and tracks offsets as they do, oddities included. */
final class SinkWorker extends Worker {
    private static final Comparator<Partition> BY_NAME = Comparator.comparing(Partition::toString);

    private final SinkTask task;
    private final Map<Partition, Long> positions = new TreeMap<>(BY_NAME);
    private final Map<Partition, Long> lastCommitted = new TreeMap<>(BY_NAME);
    private final Map<Partition, Long> current = new TreeMap<>(BY_NAME);

    /**
     * The offset after the batch in each partition. Connect keeps it for a revoked one, though it drops the records.
     */
    private final Map<Partition, Long> batchEnds = new TreeMap<>(BY_NAME);

    private final Map<TopicPartition, Long> seeks = new LinkedHashMap<>();
    private final Set<TopicPartition> paused = new HashSet<>();
    private final List<SinkRecord> batch = new ArrayList<>();
    private final int commitPace = run.pick(1, 3, 12, 60);
    private boolean commitRequested;
    private long commitsFailUntil;
    private boolean evicted;

    SinkWorker(World world, Map<String, String> properties) {
        super(world, false);
        task = HostedSink.task(machine);
        task.initialize(new Context(properties));
        task.start(properties);
        world.listenTo(HostedSink.metrics(task));
    }

    @Override
    void iterate() {
        if (run.strikes(Fault.COOPERATIVE_REBALANCE, 12)) {
            commitsFailUntil = run.millis() + run.below(4000);
        }
        if (commitRequested || run.oneIn(commitPace)) {
            commit(List.copyOf(positions.keySet()), false);
            commitRequested = false;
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
        if (run.oneIn(2)) {
            closeLost();
        }
        revoke(List.copyOf(positions.keySet()));
        task.stop();
    }

    @Override
    void evict() {
        evicted = true;
        loseAll();
    }

    void loseAll() {
        broker.partitions.forEach(this::leave);
    }

    @Override
    boolean isBusy() {
        return positions.isEmpty() || hasUnread();
    }

    boolean hasUnread() {
        return !batch.isEmpty()
                || !seeks.isEmpty()
                || positions.entrySet().stream()
                        .anyMatch(at -> at.getValue() != at.getKey().end());
    }

    private void leave(Partition partition) {
        partition.owner = equals(partition.owner) ? null : partition.owner;
    }

    private void closeLost() {
        List<Partition> lost = positions.keySet().stream()
                .filter(partition -> !equals(partition.owner))
                .toList();
        if (!lost.isEmpty()) {
            run.trace("%s has lost %s", machine.name, lost);
            task.close(names(lost));
            lost.forEach(batchEnds::remove);
            forget(lost);
        }
    }

    private void rebalance() {
        closeLost();
        if (!positions.isEmpty() && run.strikes(Fault.REBALANCE, 12)) {
            List<Partition> all = List.copyOf(positions.keySet());
            revoke(run.oneIn(2) ? all : List.of(run.pick(all)));
        }
        List<Partition> gained = new ArrayList<>();
        for (Partition partition : evicted ? List.<Partition>of() : broker.partitions) {
            boolean free = partition.owner == null || partition.owner.machine.isDead();
            if (free && !positions.containsKey(partition) && !run.oneIn(3)) {
                partition.owner = this;
                moveTo(partition, partition.committed == Partition.NO_OFFSET ? reset(partition) : partition.committed);
                partition.firstStart =
                        world.hasCheckpointOf(partition) ? partition.firstStart : positions.get(partition);
                if (!world.isUnmounted() && !world.hasPlaceIn(partition)) {
                    broker.endangeredKeys.addAll(partition.keys(0, positions.get(partition)));
                }
                gained.add(partition);
            }
        }
        if (!gained.isEmpty()) {
            paused.retainAll(names(positions.keySet()));
            run.trace("%s opens %s at %s", machine.name, gained, positions);
            task.open(names(gained));
            seek();
        }
    }

    /** Where {@code auto.offset.reset} puts a consumer that has no offset, or one that is out of range. */
    private long reset(Partition partition) {
        if (world.scenario.resetsToLatest) {
            broker.endangeredKeys.addAll(partition.keys(0, partition.end()));
            partition.skippedTo = world.hasCheckpointOf(partition) ? partition.skippedTo : partition.end();
            if (partition.start > 0 && !world.hasCheckpointOf(partition)) {
                broker.keysDeletedUnseen.addAll(partition.keys(0, partition.end())); // a new sink was told to skip them
            }
        }
        return world.scenario.resetsToLatest ? partition.end() : partition.start;
    }

    private void fetch() {
        int most = run.isCalm() ? 500 : run.pick(0, 1, 2, 5, 500);
        for (Map.Entry<Partition, Long> at : positions.entrySet()) {
            Partition partition = at.getKey();
            if (paused.contains(partition.name) || most == 0) {
                continue;
            } else if (at.getValue() < partition.start || at.getValue() > partition.end()) {
                at.setValue(reset(partition));
            }
            long end = Math.min(partition.end(), at.getValue() + most);
            for (long offset = at.getValue(); offset < end; offset++) {
                Partition.Entry entry = partition.log.get((int) offset);
                if (entry != null) {
                    batch.add(received(entry, partition, offset));
                    batchEnds.put(partition, offset + 1);
                }
            }
            at.setValue(end);
        }
    }

    private void revoke(List<Partition> partitions) {
        run.trace("%s gives up %s", machine.name, partitions);
        commit(partitions, true);
        forget(partitions);
        partitions.forEach(this::leave);
    }

    /** Connect knows the records of a waiting batch by the topic that the transforms have given them. */
    private void forget(List<Partition> partitions) {
        for (Map<Partition, ?> offsets : List.of(positions, lastCommitted, current)) {
            partitions.forEach(offsets::remove);
        }
        batch.removeIf(
                record -> names(partitions).contains(new TopicPartition(record.topic(), record.kafkaPartition())));
    }

    private void commit(List<Partition> partitions, boolean closing) {
        if (partitions.isEmpty()) {
            return;
        }
        Map<TopicPartition, OffsetAndMetadata> consumed = new HashMap<>();
        partitions.forEach(partition -> consumed.put(partition.name, new OffsetAndMetadata(current.get(partition))));
        Map<TopicPartition, OffsetAndMetadata> toCommit = task.preCommit(consumed);
        if (closing) {
            task.close(names(partitions));
        }
        Map<Partition, Long> offsets = new TreeMap<>(BY_NAME);
        for (Partition partition : partitions) {
            OffsetAndMetadata wanted = toCommit.get(partition.name);
            boolean valid = wanted != null && wanted.offset() <= current.get(partition);
            offsets.put(partition, valid ? wanted.offset() : lastCommitted.get(partition));
        }
        if (lastCommitted.entrySet().containsAll(offsets.entrySet())) {
            return; // also when a seek, and not a commit, put them there
        }
        boolean fenced = partitions.stream().anyMatch(partition -> !equals(partition.owner));
        if (fenced || (run.millis() < commitsFailUntil && !run.isCalm()) || run.strikes(Fault.FAILED_COMMIT, 3)) {
            run.trace("%s fails to commit %s", machine.name, offsets);
            broker.groupIsUnreliable = true;
            return;
        }
        run.trace("%s commits %s", machine.name, offsets);
        offsets.forEach((partition, offset) -> partition.committed = offset);
        lastCommitted.putAll(offsets);
    }

    private void seek() {
        seeks.forEach((name, offset) -> {
            run.trace("%s seeks to %s@%d", machine.name, name, offset);
            moveTo(assigned(name), offset);
        });
        seeks.clear();
    }

    private Partition assigned(TopicPartition name) {
        return positions.keySet().stream()
                .filter(partition -> partition.name.equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError(machine.name + " uses " + name + ", which it does not have"));
    }

    private void moveTo(Partition partition, long offset) {
        positions.put(partition, offset);
        lastCommitted.put(partition, offset);
        current.put(partition, offset);
    }

    private SinkRecord received(Partition.Entry entry, Partition partition, long offset) {
        SourceRecord sent = entry.record();
        return new SinkRecord(
                world.scenario.renames ? "routed" : sent.topic(),
                partition.name.partition(),
                sent.keySchema(),
                sent.key(),
                sent.valueSchema(),
                sent.value(),
                offset,
                entry.timestamp(),
                TimestampType.CREATE_TIME,
                sent.headers(),
                sent.topic(),
                partition.name.partition(),
                offset);
    }

    private static List<TopicPartition> names(Collection<Partition> partitions) {
        return partitions.stream().map(partition -> partition.name).toList();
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
            seeks.putAll(offsets);
        }

        @Override
        public void offset(TopicPartition partition, long offset) {
            seeks.put(partition, offset);
        }

        @Override
        public void timeout(long millis) {}

        @Override
        public Set<TopicPartition> assignment() {
            return Set.copyOf(names(positions.keySet()));
        }

        @Override
        public void pause(TopicPartition... partitions) {
            Stream.of(partitions).forEach(name -> paused.add(assigned(name).name));
        }

        @Override
        public void resume(TopicPartition... partitions) {
            Stream.of(partitions).forEach(name -> paused.remove(assigned(name).name));
        }

        @Override
        public void requestCommit() {
            commitRequested = true;
        }
    }
}
