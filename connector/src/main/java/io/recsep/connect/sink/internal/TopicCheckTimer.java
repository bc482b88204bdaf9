package io.recsep.connect.sink.internal;

import io.recsep.connect.common.task.TaskEnvironment;

/** Limits how often a task checks its topics, since each check can stall a partition for a fetch's whole wait. */
public final class TopicCheckTimer {
    private static final long INTERVAL_MILLIS = 15_000;

    private final TaskEnvironment environment;
    private long dueMillis = Long.MIN_VALUE;

    TopicCheckTimer(TaskEnvironment environment) {
        this.environment = environment;
    }

    /** Tells whether checks may start now, and if so starts the next interval. */
    public boolean tryAcquire() {
        boolean due = environment.elapsedMillis() >= dueMillis;
        if (due) {
            dueMillis = environment.elapsedMillis() + INTERVAL_MILLIS;
        }
        return due;
    }
}
