package io.recsep.connect.common.task;

/** How long to wait before trying again. */
public final class Backoff {
    private static final long FIRST_MILLIS = 250;
    private static final long MOST_MILLIS = 8000;

    private Backoff() {}

    public static long millisAfter(int failures) {
        return Math.min(MOST_MILLIS, FIRST_MILLIS << Math.min(Math.max(failures - 1, 0), 16));
    }
}
