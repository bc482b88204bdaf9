package io.recsep;

import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs jobs in parallel, and gives their results to a listener on the submitting thread, in the order submitted. */
final class OrderedExecutor<T> implements AutoCloseable {
    /** More threads than cores, because the jobs spend much of their time waiting for syncs. */
    private static final int THREADS = Math.min(16, 4 * Runtime.getRuntime().availableProcessors());

    private static final int MAX_WAITING = 1024;

    /** Half of the heap, which leaves the collector room to work. */
    private static final int HEAP_MEGABYTES =
            (int) Math.min(Runtime.getRuntime().maxMemory() >> 21, Integer.MAX_VALUE);

    private final ExecutorService pool = Executors.newFixedThreadPool(THREADS, job -> new Thread(job, "recsep-tree"));
    private final Consumer<? super T> listener;
    private final Queue<Future<T>> waiting = new ArrayDeque<>();
    private final Semaphore freeMegabytes = new Semaphore(HEAP_MEGABYTES, true);
    private volatile boolean closed;

    OrderedExecutor(Consumer<? super T> listener) {
        this.listener = listener;
    }

    /** The job waits until the running ones leave it this much heap. If it needs all there is, it runs alone. */
    void submit(Supplier<T> job, long heapBytes) throws InterruptedIOException {
        int megabytes = (int) Math.min(heapBytes >> 20, HEAP_MEGABYTES);
        waiting.add(pool.submit(() -> {
            freeMegabytes.acquire(megabytes);
            try {
                if (closed) {
                    throw new CancellationException();
                }
                return job.get();
            } finally {
                freeMegabytes.release(megabytes);
            }
        }));
        while (waiting.size() >= MAX_WAITING
                || (!waiting.isEmpty() && waiting.element().isDone())) {
            reportOldest();
        }
    }

    void finish() throws InterruptedIOException {
        while (!waiting.isEmpty()) {
            reportOldest();
        }
    }

    /** Drops the jobs that have not started, and waits for those that have, so that none is left half done. */
    @Override
    public void close() {
        closed = true;
        waiting.forEach(job -> job.cancel(false));
        pool.shutdown();
        try {
            pool.awaitTermination(Long.MAX_VALUE, TimeUnit.DAYS);
        } catch (InterruptedException e) {
            pool.shutdownNow();
            Thread.currentThread().interrupt();
        }
    }

    private void reportOldest() throws InterruptedIOException {
        try {
            listener.accept(waiting.remove().get());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while working through a tree");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(e);
        }
    }
}
