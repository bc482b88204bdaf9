package io.recsep.connect.simulation;

import io.recsep.connect.sink.HostedSink;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/** What the people who run Kafka, Connect and the storage do to a pipeline. */
final class Operator {
    private static final int ONCE_IN = 60;

    private final World world;
    private final Run run;
    private final Broker broker;
    private final Scenario scenario;
    private final Cluster cluster;

    Operator(World world, Cluster cluster) {
        this.world = world;
        this.run = world.run;
        this.broker = world.broker;
        this.scenario = world.scenario;
        this.cluster = cluster;
    }

    void act() {
        String topic = scenario.source.get("topic");
        if (run.strikes(Fault.GROUP_CHANGE, ONCE_IN)) {
            cluster.restartSinks(this::changeGroup);
        } else if (run.strikes(Fault.EXPIRY, ONCE_IN / 2)) {
            Partition partition = run.pick(broker.partitions);
            partition.start += run.below((int) (partition.end() - partition.start) + 1);
            broker.endangeredKeys.addAll(partition.keys(0, partition.start));
            if (!world.hasCheckpointOf(partition)) {
                broker.keysDeletedUnseen.addAll(
                        partition.keys(0, scenario.resetsToLatest ? partition.end() : partition.start));
            }
            if (partition.start > 0) { // the seek that would count the skipped records lands at the end
                broker.keysDeletedUnseen.addAll(partition.keys(0, partition.skippedTo));
            }
            // To a new sink, what has expired before it has found the topic's start was never there.
            broker.keysDeletedUnseen.addAll(partition.keys(0, Math.min(partition.start, partition.firstStart)));
            run.trace("%s starts at %d", partition, partition.start);
        } else if (run.strikes(Fault.TOPIC_MADE_ANEW, 2 * ONCE_IN)) {
            makeAnew(topic);
        } else if (!broker.partitionWasAdded && run.strikes(Fault.PARTITION_ADDED, ONCE_IN)) {
            broker.partitionWasAdded = true;
            broker.keysHaveMoved = true;
            broker.addPartition(topic);
        } else if (world.isUnmounted() ? run.oneIn(25) : run.strikes(Fault.EMPTY_MOUNT_POINT, ONCE_IN)) {
            remount();
        } else if (run.strikes(Fault.CONVERSION_CHANGE, ONCE_IN / 2)) {
            toggle(scenario.sink, "output.recsep", "original", "crlf");
            cluster.restartSinks();
        } else if (!scenario.follows && !scenario.exactlyOnce && run.strikes(Fault.TOLERANCE_CHANGE, ONCE_IN / 2)) {
            toggle(scenario.source, "errors.tolerance", "none", "all");
            cluster.restartSources();
        } else if (!scenario.follows && topic.equals(Scenario.TOPIC) && run.strikes(Fault.TOPIC_CHANGE, ONCE_IN)) {
            broker.addPartition(Scenario.OTHER_TOPIC); // the sink reads both
            scenario.source.put("topic", Scenario.OTHER_TOPIC);
            cluster.restartSources();
        }
    }

    /** Mounts the share if it is not, and restarts the sink as a task whose work folder is gone asks. */
    void tidyUp() {
        if (run.faults.contains(Fault.EMPTY_MOUNT_POINT)) {
            cluster.restartSinks(world::mountAgain);
        }
    }

    /** Has the sink build every file anew, through the REST API or with Kafka's group tool. */
    void resetSink() {
        cluster.restartSinks(() -> {
            boolean byRest = run.oneIn(2) || scenario.sink.get("on.rewind").equals("ignore");
            Map<TopicPartition, Long> offsets = new LinkedHashMap<>();
            for (Partition partition : broker.partitions) {
                partition.committed = scenario.resetsToLatest ? partition.start : Partition.NO_OFFSET;
                offsets.put(partition.name, scenario.resetsToLatest ? partition.start : null);
            }
            try {
                if (byRest) {
                    HostedSink.alterOffsets(world.newMachine(false), scenario.sink, offsets);
                }
            } catch (IOException e) {
                throw new AssertionError(e);
            }
            run.trace("the sink's offsets are reset; through REST: %s", byRest);
            broker.groupIsUnreliable = true;
            if (byRest) {
                broker.keysDeletedUnseen.addAll(broker.endangeredKeys);
            }
            world.workload.sinkWasReset(byRest);
        });
    }

    private void changeGroup() {
        broker.groupIsUnreliable = true;
        for (Partition partition : broker.partitions) {
            partition.committed = run.oneIn(2) ? Partition.NO_OFFSET : run.below((int) partition.end() + 1);
            run.trace("the group has %s at %d", partition, partition.committed);
        }
    }

    private static void toggle(Map<String, String> settings, String key, String one, String other) {
        settings.put(key, settings.get(key).equals(one) ? other : one);
    }

    private void makeAnew(String topic) {
        broker.keysHaveMoved = true;
        broker.groupIsUnreliable = true;
        for (Partition partition : broker.partitions(topic)) {
            broker.endangeredKeys.addAll(partition.keys(0, partition.end()));
            if (!world.knowsRecordOf(partition)) {
                broker.keysDeletedUnseen.addAll(partition.keys(0, partition.end()));
            }
            partition.blindTo = world.knowsRecordOf(partition) ? 0 : Math.max(partition.blindTo, partition.end());
            partition.firstStart = 0;
            partition.formerMark = world.lastKnownOffset(partition);
            partition.formerKeys.addAll(partition.keys(0, partition.end()));
            partition.log.clear();
            partition.start = 0;
            partition.skippedTo = 0;
            partition.committed = Partition.NO_OFFSET;
            partition.incarnation++;
        }
        world.passTime(1000);
    }

    private void remount() {
        if (!world.isUnmounted()) {
            cluster.restartSinks(world::unmount);
        } else if (run.oneIn(2)) {
            cluster.restartSinks(world::mountAgain);
        } else {
            world.mountAgain();
        }
    }
}
