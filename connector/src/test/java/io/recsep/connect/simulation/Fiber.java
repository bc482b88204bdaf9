package io.recsep.connect.simulation;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;

/** Work that can be paused half way. It has a thread for its stack, but never runs at the same time as its caller. */
final class Fiber {
    private static final ExecutorService THREADS = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "simulation-fiber");
        thread.setDaemon(true);
        return thread;
    });

    private final Semaphore mine = new Semaphore(0);
    private final Semaphore callers = new Semaphore(0);
    private Runnable unstarted;
    private boolean ended;
    private Throwable failure;

    Fiber(Runnable work) {
        unstarted = work;
    }

    /** Runs the work until it pauses or ends, and tells whether it has ended. */
    boolean resume() {
        Runnable work = unstarted;
        unstarted = null;
        if (work == null) {
            mine.release();
        } else {
            THREADS.execute(() -> runToEnd(work));
        }
        callers.acquireUninterruptibly();
        if (failure != null) {
            throw new AssertionError(failure.getMessage(), failure);
        }
        return ended;
    }

    /** For the work itself to call. */
    void pause() {
        callers.release();
        mine.acquireUninterruptibly();
    }

    private void runToEnd(Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | Error e) {
            failure = e;
        }
        ended = true;
        callers.release();
    }
}
