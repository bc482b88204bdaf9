package io.recsep.connect.simulation;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** All that the tasks share, and the faults that come from outside them. */
final class World {
    private static final List<String> VOLUMES = List.of("input", "output", "archive");

    final Run run;
    final Scenario scenario;
    final Storage storage;
    final Broker broker;
    final Workload workload;
    private final List<Machine> machines = new ArrayList<>();
    private String away;
    private boolean leavesMountPoint;
    private String full;
    private int mounts;
    private int started;

    World(Run run, boolean follows) {
        this.run = run;
        scenario = new Scenario(run, follows);
        storage = new Storage(run);
        broker = new Broker(run, scenario);
        List.of(Scenario.INPUT, "/output", "/archive").forEach(storage::makeFolder);
        workload = follows ? new FollowedLogs(this) : new DroppedFiles(this);
        run.trace("%s, faults %s", scenario, run.faults);
    }

    Machine newMachine(boolean isSource) {
        Machine machine = new Machine(this, (isSource ? "source" : "sink") + ++started, isSource);
        machines.removeIf(old -> old.isDead() && !old.isFrozen());
        machines.add(machine);
        return machine;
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
        upsetStorage(3 * rarity(changes));
    }

    /** What can happen between two calls of a task. */
    void betweenCalls() {
        if ((away != null || full != null) && run.oneIn(12)) {
            mend();
        }
        upsetStorage(80);
    }

    void passTime(long millis) {
        workload.timePasses(millis);
        run.advance(millis);
    }

    void mend() {
        run.trace("the storage is sound");
        away = null;
        full = null;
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

    private void upsetStorage(int onceIn) {
        if (run.strikes(Fault.POWER_CUT, onceIn / 2)) {
            machines.forEach(Machine::kill);
            storage.cutPower();
        } else if (run.strikes(Fault.REMOUNT, onceIn)) {
            mounts++;
            if (workload.mayBeRenumbered()) {
                storage.renumberInodes();
            }
        } else if (away == null && run.strikes(Fault.SHARE_AWAY, onceIn)) {
            away = run.pick(VOLUMES);
            leavesMountPoint = run.oneIn(2);
            run.trace("/%s is away", away);
        } else if (run.strikes(Fault.FULL_DISK, onceIn)) {
            full = run.pick(VOLUMES);
        }
    }
}
