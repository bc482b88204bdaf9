package io.recsep.internal.record;

/**
 * The run of transforms between two of recsep's predicates. Only its first transform can have such a predicate.
 *
 * @param onSink whether the predicate that starts the segment is in the sink's chain
 * @param predicatesBefore how many predicates of that connector come before it; also 0 on records of release 1.0.0
 */
public record ChainSegment(boolean onSink, int predicatesBefore) {
    public static final ChainSegment FIRST = new ChainSegment(false, 0);
}
