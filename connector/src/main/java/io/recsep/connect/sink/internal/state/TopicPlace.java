package io.recsep.connect.sink.internal.state;

import org.jspecify.annotations.Nullable;

/**
 * Where a sink stands in one partition of a topic. The consumer group's offset is only a report of this.
 *
 * @param firstOffset where the sink began, or where an operator last had it begin again
 * @param nextOffset the first offset that the checkpoint does not account for
 * @param committedOffset an offset that the consumer group is believed to have passed
 * @param last the last record that was taken, or null if there has been none since the place was set
 * @param pendingCheck what has happened since the topic was last checked, or null if nothing calls for a check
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
     * A record by which the topic can be known again.
     *
     * @param digest of the consumer's view in its top 16 bits, and of the record's timestamp, file and line in the
     *     rest; or {@link #UNKNOWN}
     */
    public record Mark(long offset, long digest) {
        /** Only the offset is known, as in format 1. */
        public static final long UNKNOWN = 0;
    }

    /**
     * Pauses or holes in the offsets that came after a record. They were harmless if the topic still has that record.
     * At a place with no last record, the doubt is whether the consumer started past records that nobody has read,
     * or after {@link #rewoundTo}, whether the topic is still the same.
     *
     * @param missing the holes, or null if there were only pauses
     */
    public record PendingCheck(Mark before, @Nullable Hole missing) {}

    /**
     * Offsets that the consumer went past with no record, from the first such to the last.
     *
     * @param widest the most of them in a row
     */
    public record Hole(long first, long last, long widest) {
        public static Hole between(long nextOffset, long delivered) {
            return new Hole(nextOffset, delivered - 1, delivered - nextOffset);
        }
    }

    /** The place of a consumer that has started elsewhere. If it is further on, what lies between is in doubt. */
    public TopicPlace idleAt(long offset) {
        Mark before = pendingCheck == null ? new Mark(nextOffset, Mark.UNKNOWN) : pendingCheck.before();
        long wasToRead = pendingCheck == null || pendingCheck.missing() == null
                ? nextOffset
                : pendingCheck.missing().first();
        PendingCheck extended = new PendingCheck(
                before, kind == PlaceKind.IDLE && offset > wasToRead ? Hole.between(wasToRead, offset) : null);
        return new TopicPlace(
                PlaceKind.IDLE,
                offset,
                offset,
                0,
                null,
                offset > extended.before().offset() ? extended : null);
    }

    /** The place at an offset that an operator or a new topic dictates, where no record is known. */
    public TopicPlace movedTo(long offset) {
        return new TopicPlace(PlaceKind.FIRM, offset, offset, Math.min(committedOffset, offset), null, null);
    }

    /** The place at an earlier offset of the same topic. The last record is kept, so that the next start can check that. */
    public TopicPlace rewoundTo(long offset) {
        PendingCheck sameTopic = last == null ? null : new PendingCheck(last, null);
        return new TopicPlace(PlaceKind.FIRM, offset, offset, Math.min(committedOffset, offset), null, sameTopic);
    }

    public TopicPlace advancedTo(long offset, @Nullable Mark taken) {
        boolean wasRewound = last == null && kind == PlaceKind.FIRM;
        return new TopicPlace(
                PlaceKind.FIRM,
                firstOffset,
                offset,
                committedOffset,
                taken,
                wasRewound && taken != null ? null : pendingCheck);
    }

    public TopicPlace committed(long offset) {
        return new TopicPlace(kind, firstOffset, nextOffset, offset, last, pendingCheck);
    }

    /** Adds a pause (null) or a hole to the doubt. With no last record there is nothing to check it against. */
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
