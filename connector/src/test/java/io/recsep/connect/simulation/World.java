package io.recsep.connect.simulation;

import io.recsep.connect.common.metrics.TaskMetrics;
import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.connect.sink.internal.state.CheckpointCodec;
import io.recsep.connect.sink.internal.state.TopicPlace;
import io.recsep.connect.sink.internal.state.UnreadableStateException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.Stream;

/** Holds the storage, broker and workload that the tasks share, and injects the faults that come from outside. */
final class World {
    private static final List<String> VOLUMES = List.of("input", "output", "archive");

    final Run run;
    final Scenario scenario;
    final Storage storage;
    final Broker broker;
    final Workload workload;
    private final List<Machine> machines = new ArrayList<>();
    private final List<TaskMetrics> taskMetrics = new ArrayList<>();
    private final Map<Node, String> deletedOnClose = new LinkedHashMap<>();
    private final List<Node> held = new ArrayList<>();

    /** The output share, while an empty mount point is in its place. */
    private Node unmounted;

    private String away;
    private boolean leavesMountPoint;
    private String full;
    private int mounts;
    private int started;

    World(Run run, boolean follows) {
        this.run = run;
        scenario = new Scenario(run, follows);
        storage = new Storage(run);
        broker = new Broker(this);
        List.of(Scenario.INPUT, "/output", "/archive").forEach(storage::makeFolder);
        workload = follows ? new GrowingLogs(this) : new DroppedFiles(this);
        run.trace("%s, faults %s", scenario, run.faults);
    }

    Machine newMachine(boolean isSource) {
        Machine machine = new Machine(this, (isSource ? "source" : "sink") + ++started, isSource);
        machines.removeIf(old -> old.isDead() && !old.isFrozen());
        machines.add(machine);
        return machine;
    }

    void listenTo(TaskMetrics metrics) {
        taskMetrics.add(metrics);
    }

    /** The warnings and errors of all tasks so far. */
    Stream<String> notices() {
        return taskMetrics.stream().flatMap(metrics -> metrics.getNotices().stream());
    }

    /** Tells whether a task has logged these words in a warning or an error whose subject has this prefix. */
    boolean warned(String subject, String words) {
        return timesWarned(subject, words) > 0;
    }

    long timesWarned(String subject, String words) {
        return notices()
                .filter(notice -> notice.startsWith(subject, notice.indexOf(' ') + 1) && notice.contains(words))
                .count();
    }

    /** Tells whether the share has a checkpoint that knows a record of this partition. */
    boolean knowsRecordOf(Partition partition) {
        return lastKnownOffset(partition) != Partition.NO_OFFSET;
    }

    long lastKnownOffset(Partition partition) {
        return durablePlaces(partition)
                .filter(place -> place.last() != null)
                .map(place -> place.last().offset())
                .findFirst()
                .orElse(Partition.NO_OFFSET);
    }

    /** Tells whether the share has a checkpoint that the consumer has to be sent back to. */
    boolean hasPlaceIn(Partition partition) {
        return knowsRecordOf(partition)
                || (hasCheckpointOf(partition) && broker.partitions.stream().anyMatch(this::knowsRecordOf));
    }

    boolean hasCheckpointOf(Partition partition) {
        return durablePlaces(partition).anyMatch(place -> place.kind() != TopicPlace.PlaceKind.NONE);
    }

    /** Tells whether the sink has warned that partitions were added, or opened them all within five seconds. */
    boolean warnedOfAddedPartitions() {
        LongSummaryStatistics since = broker.partitions(scenario.source.get("topic")).stream()
                .flatMap(this::durableCheckpoint)
                .mapToLong(Checkpoint::sinceMillis)
                .summaryStatistics();
        Partition zero = broker.partitions(scenario.source.get("topic")).get(0);
        return broker.partitionWasAdded
                && (warned("", "partitions were added")
                        || durableCheckpoint(zero).anyMatch(first -> since.getMax() - first.sinceMillis() <= 5000));
    }

    private Stream<TopicPlace> durablePlaces(Partition partition) {
        return durableCheckpoint(partition).map(Checkpoint::place);
    }

    /** The partition's newest checkpoint that a power cut would leave, if there is one. */
    private Stream<Checkpoint> durableCheckpoint(Partition partition) {
        Node folder = unmounted != null ? unmounted : storage.find("/output");
        for (String name : List.of("files", ".recsep", "sink", partition.toString())) {
            folder = folder == null ? null : folder.durableEntries.get(name);
        }
        return (folder == null ? Stream.<Node>of() : folder.durableEntries.values().stream())
                        .flatMap(epoch -> epoch.durableEntries.entrySet().stream())
                        .filter(file -> file.getKey().startsWith("checkpoint-"))
                        .max(Map.Entry.comparingByKey())
                        .stream()
                        .map(file -> {
                            try {
                                return CheckpointCodec.decode(file.getValue().bytes);
                            } catch (UnreadableStateException e) {
                                throw new AssertionError(e);
                            }
                        });
    }

    /** Tells whether a task has warned that records of this key were lost or skipped, or could not have known. */
    boolean warnedOfLoss(String key) {
        return broker.keysDeletedUnseen.contains(key)
                || broker.partitions.stream().anyMatch(partition -> partition.hasHiddenLossOf(key))
                || warned(key, "missing")
                || Stream.of("expired unread", "made anew or cut", "builds nothing from")
                        .anyMatch(words -> warned("", words));
    }

    boolean isUnmounted() {
        return unmounted != null;
    }

    void unmount() {
        run.trace("/output is an empty mount point");
        broker.groupIsUnreliable = true;
        unmounted = storage.mount("output", storage.newNode(true));
        mounts++;
    }

    void mountAgain() {
        if (unmounted != null) {
            run.trace("/output is mounted again");
            broker.partitions.stream()
                    .filter(partition -> !hasPlaceIn(partition))
                    .forEach(partition -> broker.endangeredKeys.addAll(partition.keys(0, partition.end())));
            storage.mount("output", unmounted);
            unmounted = null;
            mounts++;
        }
    }

    /** Another program opens a file, if it is there. */
    void hold(Node file) {
        if (file != null) {
            file.held = true;
            held.add(file);
        }
    }

    void deleteOnClose(Node file, String path) {
        if (file.held) {
            deletedOnClose.put(file, path);
        }
    }

    private void closeHeldFiles() {
        held.forEach(file -> file.held = false);
        held.clear();
        deletedOnClose.forEach((file, path) -> {
            if (file.equals(storage.find(path))) {
                storage.changeDurably(file, path, null);
            }
        });
        deletedOnClose.clear();
    }

    List<Machine> frozen() {
        return machines.stream().filter(Machine::isFrozen).toList();
    }

    int rarity(boolean changes) {
        return changes ? scenario.rarity : 5 * scenario.rarity;
    }

    /** What can happen just before a disk operation. */
    void interrupt(Machine machine, boolean changes, boolean mayWakeOthers) {
        if (mayWakeOthers && run.faults.contains(Fault.STALL) && run.oneIn(changes ? 4 : 10)) {
            wakeOne();
        }
        if (machine.isSource && run.strikes(Fault.RACING_USER, changes ? 3 : 60)) {
            workload.act(true);
        }
        if (run.strikes(Fault.KILL, rarity(changes))) {
            machine.kill();
        }
        injectStorageFault(3 * rarity(changes));
    }

    /** What can happen between two calls of a task. */
    void betweenCalls() {
        if ((away != null || full != null) && run.oneIn(12)) {
            mend();
        }
        if (!held.isEmpty() && run.oneIn(40)) {
            closeHeldFiles();
        }
        injectStorageFault(80);
    }

    void passTime(long millis) {
        workload.timePasses(millis);
        run.advance(millis);
    }

    void mend() {
        run.trace("the storage is sound");
        away = null;
        full = null;
        if (run.isCalm()) {
            closeHeldFiles();
        }
    }

    void wakeOne() {
        List<Machine> frozen = frozen();
        if (!frozen.isEmpty()) {
            run.pick(frozen).thaw(run.pick(1, 1, 1, 2, 4, 12, 100));
        }
    }

    /** Ends every process, and with that every thread. */
    void shutDown() {
        machines.forEach(Machine::kill);
        frozen().forEach(machine -> machine.thaw(0));
    }

    boolean isAway(Path path) {
        return away != null && away.equals(volume(path));
    }

    boolean leavesMountPoint() {
        return leavesMountPoint;
    }

    boolean isFull(Path path) {
        return full != null && full.equals(volume(path));
    }

    /** Handles from an earlier mount are stale. */
    int mounts() {
        return mounts;
    }

    static String volume(Path path) {
        return path.getNameCount() == 0 ? "" : path.getName(0).toString();
    }

    private void injectStorageFault(int onceIn) {
        if (run.strikes(Fault.POWER_CUT, onceIn / 2)) {
            machines.forEach(Machine::kill);
            storage.cutPower();
        } else if (run.strikes(Fault.REMOUNT, onceIn)) {
            mounts++;
            storage.renumberInodes();
        } else if (away == null && run.strikes(Fault.SHARE_AWAY, onceIn)) {
            away = run.pick(VOLUMES);
            leavesMountPoint = run.oneIn(2);
            run.trace("/%s is away", away);
        } else if (run.strikes(Fault.FULL_DISK, onceIn)) {
            full = run.pick(VOLUMES);
        }
    }
}
