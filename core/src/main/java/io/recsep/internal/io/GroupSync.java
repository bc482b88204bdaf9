package io.recsep.internal.io;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Waits for many syncs at once, so that a journal commit or a round trip to the file server serves them all. */
final class GroupSync {
    private static final int MAX_THREADS = 16;
    private static final int PATHS_PER_THREAD = 4;

    interface Sync {
        void of(Path path) throws IOException;
    }

    private GroupSync() {}

    /** Returns once every path is synced. No thread outlives the call, so a stopped task leaves none behind. */
    static void run(Collection<Path> paths, Sync sync) throws IOException {
        Queue<Path> waiting = new ConcurrentLinkedQueue<>(paths);
        List<FutureTask<Boolean>> workers = new ArrayList<>();
        int count = Math.min(MAX_THREADS, 1 + paths.size() / PATHS_PER_THREAD);
        for (int number = 1; number <= count; number++) {
            FutureTask<Boolean> worker = new FutureTask<>(() -> {
                for (Path path = waiting.poll(); path != null; path = waiting.poll()) {
                    sync.of(path);
                }
                return true;
            });
            workers.add(worker);
            if (number == count) {
                worker.run();
            } else {
                Thread thread = new Thread(worker, "recsep-sync");
                thread.setDaemon(true);
                thread.start();
            }
        }
        await(workers);
    }

    private static void await(List<FutureTask<Boolean>> workers) throws IOException {
        IOException failure = null;
        for (FutureTask<Boolean> worker : workers) {
            try {
                worker.get();
            } catch (ExecutionException e) {
                failure = e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("interrupted while syncing");
            }
        }
        if (failure != null) {
            throw failure;
        }
    }
}
