package io.recsep.connect.common.task;

import io.recsep.internal.io.Disk;
import io.recsep.internal.rewrite.FileSystemTypes;
import io.recsep.internal.rewrite.PrivateFile;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** A task's only way to the disk, the clock and random numbers, so that the fault simulation can replace them. */
public interface TaskEnvironment {
    TaskEnvironment LOCAL = new TaskEnvironment() {
        @Override
        public Disk disk() {
            return Disk.LOCAL;
        }

        @Override
        public long elapsedMillis() {
            return System.nanoTime() / 1_000_000;
        }

        @Override
        public long epochMillis() {
            return System.currentTimeMillis();
        }

        @Override
        public long random() {
            return ThreadLocalRandom.current().nextLong();
        }

        @Override
        public void sleep(long millis) throws InterruptedException {
            Thread.sleep(millis);
        }
    };

    Disk disk();

    /** A clock that never jumps, from an arbitrary start. */
    long elapsedMillis();

    long epochMillis();

    long random();

    void sleep(long millis) throws InterruptedException;

    /** Runs a short piece of work on another thread after a delay, even if the task's own thread hangs. */
    default void schedule(long delayMillis, Runnable work) {
        CompletableFuture.delayedExecutor(delayMillis, TimeUnit.MILLISECONDS, Runnable::run)
                .execute(work);
    }

    /** The last step of a copy. Returns false if it could not get the original's owner or permissions. */
    interface CopyAttributes {
        boolean apply() throws IOException;
    }

    /** Makes an empty file that nobody else can open until it is given its original's permissions and time. */
    default CopyAttributes createCopy(Path file, Path original) throws IOException {
        return PrivateFile.create(file, original)::finishAsCopy;
    }

    /** False on SMB and Windows, where an open handle would keep a log's writer from reusing a deleted name. */
    default boolean mayHoldOpen(Path file) {
        return File.separatorChar == '/' && !FileSystemTypes.isSmb(file);
    }

    /** A bound on a batch, a buffer or a cache. A simulation lowers it, so that small files reach it. */
    default int limit(int usual) {
        return usual;
    }
}
