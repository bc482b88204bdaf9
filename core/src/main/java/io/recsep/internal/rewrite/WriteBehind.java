package io.recsep.internal.rewrite;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Writes full buffers in order on a second thread, so that the kernel copies one while the next is being filled. */
final class WriteBehind implements AutoCloseable {
    private static final int MAX_WAITING = 4;

    interface BufferWriter {
        void write(byte[] buffer, int length) throws IOException;
    }

    private final ExecutorService thread = Executors.newSingleThreadExecutor(job -> {
        Thread writer = new Thread(job, "recsep-write");
        writer.setDaemon(true);
        return writer;
    });
    private final Queue<Future<byte[]>> waiting = new ArrayDeque<>();
    private final BufferWriter writer;

    /** Stops all writes after one that failed. Only the second thread uses it. */
    private boolean failed;

    WriteBehind(BufferWriter writer) {
        this.writer = writer;
    }

    /** Queues a buffer to write, and returns another of its size to fill. May throw an earlier write's failure. */
    byte[] exchange(byte[] buffer, int length) throws IOException {
        waiting.add(thread.submit(() -> {
            if (!failed) {
                failed = true;
                writer.write(buffer, length);
                failed = false;
            }
            return buffer;
        }));
        return waiting.size() < MAX_WAITING ? new byte[buffer.length] : awaitOldest();
    }

    /** Returns once everything is written. */
    void finish() throws IOException {
        while (!waiting.isEmpty()) {
            awaitOldest();
        }
    }

    /** Returns once the second thread has stopped writing. */
    @Override
    public void close() {
        waiting.forEach(write -> write.cancel(false));
        thread.shutdown();
        boolean interrupted = false;
        while (!thread.isTerminated()) {
            try {
                thread.awaitTermination(1, TimeUnit.DAYS);
            } catch (InterruptedException e) {
                interrupted = true;
                thread.shutdownNow();
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private byte[] awaitOldest() throws IOException {
        try {
            return waiting.remove().get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while writing");
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
        }
    }
}
