package io.recsep.connect.sink.internal.state;

import org.jspecify.annotations.Nullable;

/**
 * How far the sink has read one partition. This decides where it goes on; the consumer group's offset only reports it.
 *
 * @param firstOffset where the sink began, or where an operator last had it begin again
 * @param nextOffset the first offset that the checkpoint does not cover
 * @param committedOffset an offset that the consumer group is believed to have committed
 * @param last the last record that was taken, or null if there has been none since the place was set
 * @param pendingCheck why the topic has to be checked, or null if it need not be
 */
public record TopicPlace(
        PlaceKind kind,
        long firstOffset,
        long nextOffset,
        long committedOffset,
        @Nullable Mark last,
        @Nullable PendingCheck pendingCheck) {
    public static final TopicPlace NONE = new TopicPlace(PlaceKind.NONE, 0, 0, 0, null, null);

    /** Stored by name. */
    public enum PlaceKind {
        /** The sink starts wherever the consumer does. */
        NONE,
        /** The consumer started here, and no record has come. */
        IDLE,
        /** Records were taken up to here, or an operator set it. */
        FIRM
    }

    /**
     * Identifies a record, so that the sink can tell later whether the topic is still the same.
     *
     * @param digest of the consumer's settings (top 16 bits) and the record's timestamp, file and line; or unknown
     */
    public record Mark(long offset, long digest) {
        /** Only the offset is known, as in format 1. */
        public static final long UNKNOWN = 0;
    }

    /**
     * A topic check that is due, since pauses or holes in the offsets came after the record {@code before}. They were
     * harmless if the topic still has that record. With no last record, the check is whether the consumer started past
     * unread records, or after {@link #rewoundTo}, whether the topic is still the same.
     *
     * @param missing the holes, or null if there were only pauses
     */
    public record PendingCheck(Mark before, @Nullable Hole missing) {}

    /** Offsets that the consumer passed with no record: the first, the last, and the longest run of them. */
    public record Hole(long first, long last, long widest) {
        public static Hole between(long nextOffset, long delivered) {
            return new Hole(nextOffset, delivered - 1, delivered - nextOffset);
        }
    }

    /** Adopts the consumer's start before any record has come. If that skips offsets, a check of them is pending. */
    public TopicPlace idleAt(long offset) {
        Mark before = pendingCheck == null ? new Mark(nextOffset, Mark.UNKNOWN) : pendingCheck.before();
        long wasToRead = pendingCheck == null || pendingCheck.missing() == null
                ? nextOffset
                : pendingCheck.missing().first();
        Hole skipped = kind == PlaceKind.IDLE && offset > wasToRead ? Hole.between(wasToRead, offset) : null;
        PendingCheck check = offset > before.offset() ? new PendingCheck(before, skipped) : null;
        return new TopicPlace(PlaceKind.IDLE, offset, offset, 0, null, check);
    }

    /** The place at an offset that an operator has set, or at the start of a recreated topic. No record is known. */
    public TopicPlace movedTo(long offset) {
        return new TopicPlace(PlaceKind.FIRM, offset, offset, Math.min(committedOffset, offset), null, null);
    }

    /** The place at an earlier offset. The last record becomes a pending check, in case the topic is recreated. */
    public TopicPlace rewoundTo(long offset) {
        PendingCheck sameTopic = last == null ? null : new PendingCheck(last, null);
        return new TopicPlace(PlaceKind.FIRM, offset, offset, Math.min(committedOffset, offset), null, sameTopic);
    }

    public TopicPlace advancedTo(long offset, @Nullable Mark taken) {
        boolean wasRewound = last == null && kind == PlaceKind.FIRM;
        PendingCheck check = wasRewound && taken != null ? null : pendingCheck;
        return new TopicPlace(PlaceKind.FIRM, firstOffset, offset, committedOffset, taken, check);
    }

    public TopicPlace committed(long offset) {
        return new TopicPlace(kind, firstOffset, nextOffset, offset, last, pendingCheck);
    }

    /** Adds a hole, or a pause (null), to the pending check. Does nothing if there is no last record to look for. */
    public TopicPlace withPendingCheck(@Nullable Hole hole) {
        if (last == null) {
            return this;
        }
        Hole earlier = pendingCheck == null ? null : pendingCheck.missing();
        Hole missing = earlier == null || hole == null
                ? (hole == null ? earlier : hole)
                : new Hole(earlier.first(), hole.last(), Math.max(earlier.widest(), hole.widest()));
        PendingCheck extended = new PendingCheck(pendingCheck == null ? last : pendingCheck.before(), missing);
        return new TopicPlace(kind, firstOffset, nextOffset, committedOffset, last, extended);
    }

    public TopicPlace checked() {
        return new TopicPlace(kind, firstOffset, nextOffset, committedOffset, last, null);
    }
}
