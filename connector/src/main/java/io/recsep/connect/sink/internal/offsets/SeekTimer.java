package io.recsep.connect.sink.internal.offsets;

import io.recsep.connect.common.task.TaskEnvironment;

/** Times the wait for a record after a seek. It counts calls too, since a frozen worker has not really waited. */
final class SeekTimer {
    private static final int MIN_CALLS = 10;

    private final TaskEnvironment environment;
    private final long sinceMillis;
    private int calls;

    SeekTimer(TaskEnvironment environment) {
        this.environment = environment;
        this.sinceMillis = environment.elapsedMillis();
    }

    /** Counts a {@code put} with no record, and tells whether the wait has lasted this long. */
    boolean hasLasted(long millis) {
        return ++calls >= MIN_CALLS && environment.elapsedMillis() - sinceMillis >= millis;
    }
}
