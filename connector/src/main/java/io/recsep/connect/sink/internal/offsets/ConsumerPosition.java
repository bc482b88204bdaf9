package io.recsep.connect.sink.internal.offsets;

/**
 * Tracks the consumer's offset in one partition, and the seek that the task wants. Connect carries out a seek after the
 * {@code put} that asked for it and before the next, and a commit can come in between.
 */
public final class ConsumerPosition {
    public static final long UNKNOWN = -1;

    private long start = UNKNOWN;
    private long position = UNKNOWN;
    private long wanted = UNKNOWN;
    private long sought = UNKNOWN;
    private boolean seeking;
    private boolean delivered;

    /** The offset at which the consumer started before any seek, as its first record or commit showed. */
    long start() {
        return start;
    }

    /** The offset after the latest record, or that of the latest seek. */
    long position() {
        return position;
    }

    /** Takes the offset of a record or of a {@code preCommit}. The first one seen is the consumer's start. */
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

    /** Asks for a seek at the end of this {@code put}. The partition's remaining records in it are dropped. */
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

    /** By the start of a {@code put}, Connect has carried out any seek that it was given. */
    public void beginPut() {
        seeking = false;
    }

    /** Tells whether a seek is outstanding, so that the offset that Connect reports as consumed is out of date. */
    boolean isSeeking() {
        return seeking || wantsSeek();
    }

    /** The offset of the latest seek, or {@link #UNKNOWN}. Connect treats it as already committed. */
    public long sought() {
        return sought;
    }
}
