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

/** All that a task takes from its machine, so that a simulation can stand in for it. */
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

    /** The last step of a copy. Returns false if its owner or permissions stay other than the original's. */
    interface CopyAttributes {
        boolean apply() throws IOException;
    }

    /** Makes an empty file that nobody else can open until it is given its original's permissions and time. */
    default CopyAttributes createCopy(Path file, Path original) throws IOException {
        return PrivateFile.create(file, original)::finishAsCopy;
    }

    /** On SMB and on Windows, a deleted file keeps its name while it is open, so its writer cannot make a new one. */
    default boolean mayHoldOpen(Path file) {
        return File.separatorChar == '/' && !FileSystemTypes.isSmb(file);
    }

    /** A bound on a batch, a buffer or a cache. A simulation lowers it, so that small files reach it. */
    default int limit(int usual) {
        return usual;
    }
}
