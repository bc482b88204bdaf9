package io.recsep.connect.sink.internal.offsets;

/**
 * Where the consumer is in one partition, and the seek that the task wants of it. Connect carries a seek out after the
 * {@code put} that asked for it and before the next, and a commit can come between.
 */
public final class ConsumerPosition {
    public static final long UNKNOWN = -1;

    private long start = UNKNOWN;
    private long position = UNKNOWN;
    private long wanted = UNKNOWN;
    private long sought = UNKNOWN;
    private boolean seeking;
    private boolean delivered;

    /** Where the consumer would have started by itself, as far as its first record or commit shows. */
    long start() {
        return start;
    }

    /** The offset after the latest record, or that of the latest seek. */
    long position() {
        return position;
    }

    /** Takes a record's offset or a commit's, of which only the first counts. */
    public void observeStart(long offset) {
        if (start == UNKNOWN) {
            start = offset;
            position = offset;
        }
    }

    public void passed(long offset) {
        position = offset + 1;
        delivered = true;
    }

    boolean hasDelivered() {
        return delivered;
    }

    /** The rest of this batch is to be dropped. */
    void seek(long offset) {
        wanted = offset;
    }

    public boolean wantsSeek() {
        return wanted != UNKNOWN;
    }

    /** Returns the seek to give to Connect. */
    public long takeSeek() {
        position = wanted;
        sought = wanted;
        wanted = UNKNOWN;
        seeking = true;
        return sought;
    }

    /** A {@code put} begins, so any seek has been made. */
    public void beginPut() {
        seeking = false;
    }

    /** Tells whether what Connect counts as consumed is from before a seek. */
    boolean isSeeking() {
        return seeking || wantsSeek();
    }

    /** The offset of the latest seek, or {@link #UNKNOWN}. Connect takes it for committed. */
    public long sought() {
        return sought;
    }
}
