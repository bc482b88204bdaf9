package io.recsep.internal.record.edit;

import io.recsep.internal.record.RecordHeaders;
import java.util.concurrent.atomic.AtomicLong;

/**
 * State that the transforms of one sink task share. Connect does not show a transform its chain, and a removed record
 * carries no header to the next transform. But Connect creates a task's transforms in order, and starts the task, runs
 * them and closes them on one thread, so a thread-local can connect them.
 */
public final class SharedEditState {
    private static final AtomicLong EDITS_CREATED = new AtomicLong();
    private static final ThreadLocal<SharedEditState> OF_THREAD =
            ThreadLocal.withInitial(() -> new SharedEditState(TransformChain.NONE));

    /** Empty on another maker's sink. */
    final TransformChain chain;

    /** For each file, the first line that the task has not seen. A rebalance can give lines to another task. */
    private final RecentFiles<Long> nextLines = new RecentFiles<>();

    private long firstToRenumber = Long.MAX_VALUE;

    private SharedEditState(TransformChain chain) {
        this.chain = chain;
    }

    /** Called by recsep's sink task when it starts, to tell its transforms their chain. */
    public static void start(TransformChain chain) {
        OF_THREAD.set(new SharedEditState(chain));
    }

    /** Call it when a task ends, since its thread may run another next. */
    public static void end() {
        OF_THREAD.remove();
    }

    static SharedEditState current() {
        return OF_THREAD.get();
    }

    /** A number for a new edit, which is greater than those of the edits before it in its chain. */
    static long nextOrder() {
        return EDITS_CREATED.incrementAndGet();
    }

    /** Registers an edit that renumbers, and tells whether such an edit earlier in the chain has had a record. */
    boolean trackEdit(long order) {
        firstToRenumber = Math.min(firstToRenumber, order);
        return firstToRenumber < order;
    }

    /** Registers a record that an edit or a predicate gets, and tells whether the task has seen all lines before it. */
    boolean trackLines(RecordHeaders headers) {
        if (headers.file == null) {
            return false;
        }
        Long next = nextLines.get(headers);
        boolean isFirstInTopic =
                headers.startsFile() || (headers.startSeen && headers.startOffset == RecordHeaders.NO_OFFSET);
        boolean sawAll = isFirstInTopic || (next != null && headers.line <= next);
        if (sawAll && (next == null || next < headers.lineAfter())) {
            nextLines.put(headers, headers.lineAfter());
        }
        return sawAll;
    }
}
