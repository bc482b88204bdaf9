package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.SourceConfigDef.FileOrder;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.complete.FileOffset.SendState;
import io.recsep.connect.source.internal.emit.PollBatch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the jobs of files in tiers by size: up to 1 MiB, up to 16 MiB, and so on. The tiers take turns, and each works
 * on one file at a time, the oldest first. So a file waits only for others of about its size, and few files are open.
 * Under {@code file.order} one more tier does all the sending, and the tiers by size only clean up.
 */
final class SizeTieredQueue {
    private static final int SIZES = 5;

    /** What opening and closing a file adds to a batch's weight. */
    private static final int FILE_OPEN_COST = 2048;

    private record Waiting(long order, String name, Supplier<FileJob> job) {}

    private static final class Tier {
        final Queue<Waiting> waiting =
                new PriorityQueue<>(Comparator.comparingLong(Waiting::order).thenComparing(Waiting::name));

        @Nullable
        FileJob job;
    }

    private final FileOrder order;

    /** Lines that take a tombstone go ahead of the rest of their batch, which would mix up two files in it. */
    private final boolean batchesMayBeReordered;

    private final Tier ordered = new Tier();
    private final List<Tier> tiers = new ArrayList<>();
    private int next;

    SizeTieredQueue(SourceSettings settings) {
        order = settings.order;
        batchesMayBeReordered = settings.dropsOffsets && settings.offsetTopic.isEmpty();
        for (int tier = 0; tier < SIZES; tier++) {
            tiers.add(new Tier());
        }
        tiers.add(ordered);
    }

    void add(String name, FileAttributes attributes, Supplier<FileJob> job) {
        int bits = Long.SIZE - Long.numberOfLeadingZeros(Math.max(0, attributes.size() - 1) >> 20);
        tiers.get(Math.min((bits + 3) / 4, SIZES - 1)).waiting.add(new Waiting(attributes.modifiedNanos(), name, job));
    }

    /** Under {@code file.order}, a file that is partly sent goes on before any other begins. */
    void addToSend(InputFile file, Supplier<FileJob> job) {
        if (order == FileOrder.ANY) {
            add(file.name, file.attributes(), job);
        } else {
            boolean resumes = file.offsetIs(SendState.READING) && file.hasAttributesOfOffset();
            long rank = order == FileOrder.MODIFIED ? file.attributes().modifiedNanos() : 0;
            ordered.waiting.add(new Waiting(resumes ? Long.MIN_VALUE : rank, file.name, job));
        }
    }

    /**
     * Runs jobs until the batch is full or none is left, and tells whether there may be more to do.
     *
     * @param allAdded every file that is ready has been added, so the first under {@code file.order} is known
     */
    boolean work(PollBatch batch, boolean allAdded) {
        for (int tried = 0; tried < tiers.size() && !batch.isFull(); tried++) {
            Tier tier = tiers.get(next);
            next = (next + 1) % tiers.size();
            while (!batch.isFull() && (tier.job != null || mayBegin(tier, batch, allAdded))) {
                if (tier.job == null) {
                    tier.job = tier.waiting.remove().job.get();
                    batch.addCost(FILE_OPEN_COST);
                }
                if (tier.job.step(batch)) {
                    tier.job = null;
                }
            }
        }
        return batch.isFull() || (allAdded && !ordered.waiting.isEmpty());
    }

    void cancel() {
        for (Tier tier : tiers) {
            if (tier.job != null) {
                tier.job.cancel();
            }
        }
    }

    private boolean mayBegin(Tier tier, PollBatch batch, boolean allAdded) {
        boolean keepsOrder = allAdded && !(batchesMayBeReordered && batch.size() > 0);
        return !tier.waiting.isEmpty() && (keepsOrder || !tier.equals(ordered));
    }
}
