package io.recsep.connect.internal;

import io.recsep.internal.io.Disk;
import java.util.concurrent.ThreadLocalRandom;

/** All that a task takes from its machine, so that a simulation can stand in for it. */
public interface Host {
    Host LOCAL = new Host() {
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

    /** A bound on a batch, a buffer or a cache. A simulation lowers it, so that small files reach it. */
    default int limit(int usual) {
        return usual;
    }
}
