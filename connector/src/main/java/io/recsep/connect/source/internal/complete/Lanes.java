package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.Batch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes files in turn by size: up to 1 MiB, up to 16 MiB, and so on. Each lane works on one file at a time, the oldest
 * first, so a file waits only for others of about its size, and few are open.
 */
final class Lanes {
    private static final int COUNT = 5;

    /** What opening and closing a file counts for in a batch. */
    private static final int COST_OF_A_FILE = 2048;

    private record Waiting(long order, String name, Supplier<Job> job) {}

    private static final class Lane {
        final Queue<Waiting> waiting =
                new PriorityQueue<>(Comparator.comparingLong(Waiting::order).thenComparing(Waiting::name));

        @Nullable
        Job job;
    }

    private final List<Lane> lanes = new ArrayList<>();
    private int next;

    Lanes() {
        for (int lane = 0; lane < COUNT; lane++) {
            lanes.add(new Lane());
        }
    }

    void add(String name, Stamp stamp, Supplier<Job> job) {
        int bits = Long.SIZE - Long.numberOfLeadingZeros(Math.max(0, stamp.size() - 1) >> 20);
        lanes.get(Math.min((bits + 3) / 4, COUNT - 1)).waiting.add(new Waiting(stamp.modifiedNanos(), name, job));
    }

    /** Works until the batch is full or nothing is left, and tells whether there may be more to do. */
    boolean work(Batch batch) {
        for (int tried = 0; tried < COUNT && !batch.isFull(); tried++) {
            Lane lane = lanes.get(next);
            next = (next + 1) % COUNT;
            while (!batch.isFull() && (lane.job != null || !lane.waiting.isEmpty())) {
                if (lane.job == null) {
                    lane.job = lane.waiting.remove().job.get();
                    batch.spend(COST_OF_A_FILE);
                }
                if (lane.job.step(batch)) {
                    lane.job = null;
                }
            }
        }
        return batch.isFull();
    }

    void cancel() {
        for (Lane lane : lanes) {
            if (lane.job != null) {
                lane.job.cancel();
            }
        }
    }
}
