package io.recsep.cli.run;

import io.recsep.cli.console.OutOfMemory;
import java.lang.ref.SoftReference;

/**
 * Notices that any thread has run out of memory. Kafka's threads catch the error, and the run would then stall or blame
 * something else. But Java clears every soft reference before it throws one, so this holds a reserve by such a
 * reference. The freed reserve also gives the run room to clean up.
 */
final class MemoryWatch {
    private static final int RESERVE_BYTES = 2 << 20;

    /** Java also clears soft references when that just saves it, so one time proves nothing. */
    private static final int MAX_SHORTAGES = 3;

    private SoftReference<byte[]> reserve = new SoftReference<>(new byte[RESERVE_BYTES]);
    private int shortages;
    private volatile boolean thrown;

    MemoryWatch() {
        threadFailed(new IllegalStateException()); // loads its classes now, while there is memory for that
    }

    /** Takes the failure that has ended a thread. Not every such error is about the heap. */
    void threadFailed(Throwable failure) {
        if (OutOfMemory.isCauseOf(failure)) {
            thrown = true;
        }
    }

    /** Throws {@link OutOfMemoryError} if memory has run out, or keeps coming to its very end. */
    void check() {
        boolean isShort = reserve.get() == null;
        if (thrown || (isShort && ++shortages >= MAX_SHORTAGES)) {
            throw new OutOfMemoryError("in another thread");
        } else if (isShort) {
            reserve = new SoftReference<>(new byte[RESERVE_BYTES]);
        }
    }

    /** For a run that has failed: throws {@link OutOfMemoryError} if memory was short at any time. */
    void checkAfterFailure() {
        if (thrown || shortages > 0 || reserve.get() == null) {
            throw new OutOfMemoryError("in another thread");
        }
    }
}
