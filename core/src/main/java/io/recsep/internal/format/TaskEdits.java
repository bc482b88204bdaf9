package io.recsep.internal.format;

import java.util.concurrent.atomic.AtomicLong;

/**
 * How one edit of a sink task learns that an earlier one has had lines of a file. Connect does not show a transform its
 * chain, and a record that is removed carries no note. But Connect makes a task's transforms in their order, and runs and
 * closes them all on the task's own thread.
 */
final class TaskEdits {
    private static final AtomicLong MADE = new AtomicLong();

    /** For each file, the place of the first edit that may have added or dropped lines. */
    private static final ThreadLocal<RecentFiles<Long>> FIRST = ThreadLocal.withInitial(RecentFiles::new);

    private final long place = MADE.incrementAndGet();

    /** Takes in a record for an edit that can add or drop lines, and tells whether such an edit before it has had one. */
    boolean meet(Tags tags) {
        RecentFiles<Long> firsts = FIRST.get();
        Long first = firsts.get(tags);
        if (first == null || place < first) {
            firsts.put(tags, place);
        }
        return first != null && first < place;
    }

    /** The thread may run another task next. */
    static void forget() {
        FIRST.remove();
    }
}
