package io.recsep.internal.format;

import java.util.concurrent.atomic.AtomicLong;

/**
 * How one edit of a sink task learns of the earlier ones. Connect does not show a transform its chain, and a record that is
 * removed carries no note. But Connect makes a task's transforms in their order, and starts the task, runs them and closes
 * them on one thread.
 */
public final class TaskEdits {
    private static final AtomicLong MADE = new AtomicLong();

    /** For each file, the place of the first edit that may have added or dropped lines. */
    private static final ThreadLocal<RecentFiles<Long>> FIRST = ThreadLocal.withInitial(RecentFiles::new);

    private static final ThreadLocal<Chain> CHAIN = ThreadLocal.withInitial(() -> Chain.NONE);

    private final long place = MADE.incrementAndGet();

    TaskEdits() {}

    /** recsep's sink tells its transforms their chain. Other sinks do not. */
    public static void start(Chain chain) {
        end();
        CHAIN.set(chain);
    }

    /** Call it when a task ends, since its thread may run another next. */
    public static void end() {
        FIRST.remove();
        CHAIN.remove();
    }

    static Chain chain() {
        return CHAIN.get();
    }

    /** Takes in a record for an edit that can add or drop lines, and tells whether such an edit before it has had one. */
    boolean meet(Tags tags) {
        RecentFiles<Long> firsts = FIRST.get();
        Long first = firsts.get(tags);
        if (first == null || place < first) {
            firsts.put(tags, place);
        }
        return first != null && first < place;
    }
}
