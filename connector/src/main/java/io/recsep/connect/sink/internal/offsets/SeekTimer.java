package io.recsep.connect.sink.internal.offsets;

import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.connect.sink.internal.ConsumerSettings;

/** The time since a seek that no record has answered. A worker that was frozen has not waited, so calls count too. */
final class SeekTimer {
    private static final long BASE_TIMEOUT_MILLIS = 10_000;
    private static final int MIN_CALLS = 10;

    private final TaskEnvironment environment;
    private final long sinceMillis;
    private int calls;

    SeekTimer(TaskEnvironment environment) {
        this.environment = environment;
        this.sinceMillis = environment.elapsedMillis();
    }

    /** How long an answer may take. A seek waits for the fetch that is under way, and then for its own. */
    static long timeoutMillis(ConsumerSettings consumer) {
        return BASE_TIMEOUT_MILLIS + 2 * consumer.fetchWaitMillis();
    }

    /** Counts a {@code put} with no record, and tells whether the silence is this long. */
    boolean hasLasted(long millis) {
        return ++calls >= MIN_CALLS && environment.elapsedMillis() - sinceMillis >= millis;
    }
}
