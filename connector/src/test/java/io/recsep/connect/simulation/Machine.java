package io.recsep.connect.simulation;

import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.internal.io.Disk;
import java.io.IOException;
import java.nio.file.Path;

/** The process that one task runs in. It can die or freeze at any disk operation. */
final class Machine implements TaskEnvironment {
    /** Unwinds a dead process's stack. Whatever it tries on the way out fails in the same manner. */
    static final class Killed extends Error {
        Killed() {
            super(null, null, false, false);
        }
    }

    final String name;
    final boolean isSource;
    final MountedDisk disk;

    /** The topic that it sends to, if it is a source. */
    String topic;

    SourceSettings settings;

    private final World world;
    private final long clockOffset;
    private boolean dead;
    private Fiber fiber;
    private Fiber thawed;
    private int operationsLeft;

    Machine(World world, String name, boolean isSource) {
        this.world = world;
        this.name = name;
        this.isSource = isSource;
        this.disk = new MountedDisk(world, this);
        this.clockOffset = world.run.bits() >> 16;
    }

    boolean isDead() {
        return dead;
    }

    void kill() {
        dead = true;
    }

    /** It is in the middle of work that it began with {@link #freezable}. */
    boolean isFrozen() {
        return fiber != null;
    }

    void freezable(Runnable work) {
        fiber = new Fiber(work);
    }

    /** Lets it go on for so many disk operations, or to the end of its work. */
    void thaw(int operations) {
        operationsLeft = operations;
        Fiber running = fiber;
        fiber = null;
        thawed = running;
        boolean ended = running.resume();
        thawed = null;
        fiber = ended ? null : running;
    }

    /** Runs before each disk operation, and lets faults and other tasks act there. */
    void beforeOperation(boolean changes) {
        if (!dead && thawed != null && operationsLeft-- <= 0) {
            world.run.trace("%s freezes", name);
            thawed.pause();
        }
        if (!dead) {
            world.interrupt(this, changes, thawed == null);
        }
        if (dead) {
            throw new Killed();
        }
    }

    @Override
    public Disk disk() {
        return disk;
    }

    @Override
    public long elapsedMillis() {
        return world.run.millis() + clockOffset;
    }

    @Override
    public long epochMillis() {
        return world.run.millis();
    }

    @Override
    public long random() {
        return world.run.bits();
    }

    @Override
    public void sleep(long millis) {}

    @Override
    public void schedule(long delayMillis, Runnable work) {}

    @Override
    public CopyAttributes createCopy(Path file, Path original) throws IOException {
        disk.open(file, Disk.Access.CREATE).close();
        return () -> true;
    }

    @Override
    public boolean mayHoldOpen(Path file) {
        return true;
    }

    @Override
    public int limit(int usual) {
        return Math.max(2, usual >> world.scenario.limitShift);
    }
}
