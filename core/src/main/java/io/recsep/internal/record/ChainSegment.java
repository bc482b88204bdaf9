package io.recsep.internal.record;

/**
 * The stretch of a chain, from one predicate to the next, that a transform is in. Only the first transform of a stretch
 * can have a predicate.
 *
 * @param onSink whether the predicate before it is one of the sink's
 * @param predicatesBefore how many of that side's predicates come before it; also 0 on records of release 1.0.0
 */
public record ChainSegment(boolean onSink, int predicatesBefore) {
    public static final ChainSegment FIRST = new ChainSegment(false, 0);
}
