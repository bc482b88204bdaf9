package io.recsep.connect.sink.internal;

import io.recsep.connect.common.task.TaskEnvironment;

/** Spaces a task's checks of its topics out, since each can hold a partition up for as long as a fetch may wait. */
public final class TopicCheckTimer {
    private static final long INTERVAL_MILLIS = 15_000;

    private final TaskEnvironment environment;
    private long dueMillis = Long.MIN_VALUE;

    TopicCheckTimer(TaskEnvironment environment) {
        this.environment = environment;
    }

    /** Tells whether checks may start now. If so, the next ones have to wait. */
    public boolean tryAcquire() {
        boolean due = environment.elapsedMillis() >= dueMillis;
        if (due) {
            dueMillis = environment.elapsedMillis() + INTERVAL_MILLIS;
        }
        return due;
    }
}
