package io.recsep.connect.sink.internal.offsets;

import io.recsep.connect.common.task.TaskEnvironment;

/** The time since a seek that no record has answered. A worker that was frozen has not waited, so calls count too. */
final class SeekTimer {
    private static final int MIN_CALLS = 10;

    private final TaskEnvironment environment;
    private final long sinceMillis;
    private int calls;

    SeekTimer(TaskEnvironment environment) {
        this.environment = environment;
        this.sinceMillis = environment.elapsedMillis();
    }

    /** Counts a {@code put} with no record, and tells whether the silence is this long. */
    boolean hasLasted(long millis) {
        return ++calls >= MIN_CALLS && environment.elapsedMillis() - sinceMillis >= millis;
    }
}
