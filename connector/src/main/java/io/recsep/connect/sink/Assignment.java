package io.recsep.connect.sink;

import io.recsep.connect.internal.work.Checkpoint;
import io.recsep.internal.text.Printable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A partition that Connect has given this task, and the consumer's place in it beside the checkpoint's.
 *
 * <p>Only offsets that a checkpoint accounts for are offered to Connect, so a consumer never starts past the
 * checkpoint unless an operator moved it. If it starts below an offset that the group had committed, an operator
 * moved it back. Connect does not say whether a commit succeeded, so an offer counts as committed when it has been
 * followed by several more, or by a clean stop.
 */
final class Assignment {
    private static final int LAG_OF_TRUST = 8;
    private static final int FIRST_TRUSTED_ROUND = 3;
    private static final long NO_RECORD = -1;

    final TopicPartition partition;

    private final SinkContext sink;
    private final Path folder;
    private final long writer;
    private final boolean miscounted;
    private final Deque<Long> offers = new ArrayDeque<>();

    private @Nullable OwnedPartition owned;
    private long ownedSinceMillis;
    private boolean everOwned;
    private long firstOffset = NO_RECORD;
    private long doubtedCommit;
    private int rounds;

    /** Connect takes the offset of a seek for committed, and so does not commit an offer of it. */
    private long soughtOffset;

    /** What the consumer delivers, or counts as delivered, is not to be trusted until it has been rewound. */
    private boolean astray;

    /** Connect has been asked to rewind, and does so before its next {@code put}. */
    private boolean seeking;

    /** @param miscounted until a record comes, Connect may count some as consumed that it never delivered */
    Assignment(SinkContext sink, TopicPartition partition, boolean miscounted) {
        this.miscounted = miscounted;
        this.sink = sink;
        this.partition = partition;
        this.folder = sink.settings().workFolder().partition(partition.topic(), partition.partition());
        this.writer = sink.host().random() | (Checkpoint.RELEASED + 1);
    }

    @Nullable
    OwnedPartition owned() {
        return owned;
    }

    long ownedForMillis() {
        return sink.host().elapsedMillis() - ownedSinceMillis;
    }

    OwnedPartition claim() throws IOException {
        if (owned == null) {
            if (everOwned && sink.host().disk().stat(folder) == null) {
                throw new IOException("the work folder " + Printable.quoted(folder) + " is gone. If the share is away,"
                        + " the task goes on when it is back; if the folder was deleted, restart the task");
            }
            Path above = sink.settings().outputPath.getParent();
            if (above != null && sink.host().disk().stat(above) == null) {
                throw new IOException("the folder " + Printable.quoted(above) + " above output.path is missing");
            }
            owned = OwnedPartition.claim(sink, folder, writer);
            ownedSinceMillis = sink.host().elapsedMillis();
            everOwned = true;
        }
        return owned;
    }

    /** Gives up all that is not in the checkpoint. */
    void disown() {
        astray |= owned != null && firstOffset != NO_RECORD;
        owned = null;
    }

    boolean isAstray() {
        return astray;
    }

    /**
     * Where the consumer must go on from, after the partition was claimed again. That is one record early unless the
     * checkpoint's offset has been offered, so that Connect sees progress and commits it.
     */
    long rewindOffset() throws IOException {
        if (firstOffset == NO_RECORD) {
            return soughtOffset;
        }
        long offered = Math.max(latestOffer(), claim().committedOffset());
        return Math.max(Math.max(claim().nextOffset() - 1, Math.min(offered, claim().nextOffset())), firstOffset);
    }

    void rewound(long offset) {
        soughtOffset = offset;
        astray = false;
        seeking = true;
    }

    void delivering() {
        seeking = false;
    }

    /** Returns the partition to give this record to, or null if the checkpoint accounts for the record. */
    @Nullable
    OwnedPartition admit(long offset) throws IOException {
        if (firstOffset == NO_RECORD) {
            long committed = claim().committedOffset();
            if (offset < committed && committed != doubtedCommit) {
                // A task that stalled sees the same, once its successor has gone on. It is closed before it is rewound.
                doubtedCommit = committed;
                soughtOffset = offset;
                astray = true;
                return null;
            } else if (offset < committed) {
                sink.metrics().info(partition.toString(), "the offsets were reset, so its files are built anew");
                owned = claim().reset();
                offers.clear();
            }
            firstOffset = offset;
        }
        OwnedPartition files = claim();
        return offset < files.nextOffset() ? null : files;
    }

    /**
     * Commits, and returns the offset for Connect to commit, or null if there is none.
     *
     * @param consumed counts the records that transforms dropped too
     */
    @Nullable
    Long offer(long consumed) throws IOException {
        if (owned == null || astray || seeking || (miscounted && firstOffset == NO_RECORD)) {
            return null;
        }
        if (firstOffset != NO_RECORD) {
            owned.advanceTo(consumed);
        }
        trustEarlierOffers(owned);
        owned.commit();
        if (consumed <= owned.nextOffset() && consumed > Math.max(soughtOffset, latestOffer())) {
            offers.addLast(consumed);
        }
        return consumed;
    }

    /** Connect has made its closing commit, and the task is not coming back. */
    void stopped() throws IOException {
        if (owned != null && owned.committedOffset() == 0 && !offers.isEmpty()) {
            owned.committed(offers.getFirst());
            owned.release();
        }
    }

    private long latestOffer() {
        return offers.isEmpty() ? 0 : offers.getLast();
    }

    private void trustEarlierOffers(OwnedPartition files) {
        if (offers.size() >= LAG_OF_TRUST) {
            files.committed(offers.removeFirst());
        } else if (!offers.isEmpty() && ++rounds >= FIRST_TRUSTED_ROUND && files.committedOffset() == 0) {
            files.committed(offers.getFirst());
        }
    }
}
