package io.recsep.connect.simulation;

/** Connect's side of one task, from its start to its end. */
abstract class Worker {
    final World world;
    final Run run;
    final Broker broker;
    final Machine machine;

    Worker(World world, boolean isSource) {
        this.world = world;
        this.run = world.run;
        this.broker = world.broker;
        this.machine = world.newMachine(isSource);
    }

    /** One turn of Connect's loop for the task. */
    abstract void iterate();

    /** Connect's last calls. */
    abstract void close();

    /** The cluster drops this worker, which does not know that yet. */
    abstract void evict();

    /** It is likely to use the disk in its next turn. */
    abstract boolean isBusy();

    final void step() {
        unlessKilled(this::iterate);
    }

    final void stop() {
        unlessKilled(() -> {
            run.trace("%s stops", machine.name);
            Runnable stopped = world.workload.stopping(machine);
            close();
            stopped.run();
            int left = machine.disk.handles();
            Run.require(left == 0, "Bounded: %s has stopped with %d handles open", machine.name, left);
        });
        machine.kill();
    }

    /** Takes a turn, or stops, and tells whether it froze on the way. If so it only ever runs when it is thawed. */
    final boolean stall(boolean stopping) {
        boolean[] evicted = {false};
        machine.freezable(() -> {
            if (!stopping) {
                step();
            }
            if (stopping || evicted[0]) {
                stop();
            }
        });
        machine.thaw(run.below(run.pick(3, 12, 40)));
        evicted[0] = machine.isFrozen();
        if (evicted[0]) {
            world.passTime(6000);
            evict();
        }
        return evicted[0];
    }

    private void unlessKilled(Runnable work) {
        try {
            if (!machine.isDead()) {
                work.run();
            }
        } catch (Machine.Killed e) {
            run.trace("%s is dead", machine.name);
        }
    }
}
