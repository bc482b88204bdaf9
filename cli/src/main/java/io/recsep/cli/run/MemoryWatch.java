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

    private final SoftReference<byte[]> reserve = new SoftReference<>(new byte[RESERVE_BYTES]);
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

    /** Throws {@link OutOfMemoryError} if memory has run out. */
    void check() {
        if (thrown || reserve.get() == null) {
            throw new OutOfMemoryError("in another thread");
        }
    }
}
