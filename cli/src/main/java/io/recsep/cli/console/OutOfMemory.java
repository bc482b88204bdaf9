package io.recsep.cli.console;

/** Recognises and words the failure of a heap that is too small. */
public final class OutOfMemory {
    /** A chain of causes may be a loop. */
    private static final int MAX_CAUSES = 20;

    private OutOfMemory() {}

    /** Tells whether the failure is an {@link OutOfMemoryError}, or wraps one from another thread. */
    public static boolean isCauseOf(Throwable failure) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++, cause = cause.getCause()) {
            if (cause instanceof OutOfMemoryError) {
                return true;
            }
        }
        return false;
    }

    public static String message() {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        long more = Math.max(256, Long.highestOneBit(megabytes) * 4);
        return "out of memory, with a heap of about " + megabytes + " MiB; give Java more, as with RECSEP_OPTS=-Xmx"
                + more + "m";
    }
}
