package io.recsep.internal.format;

import org.jspecify.annotations.Nullable;

/**
 * Passes on that a DropLines or a predicate has seen a file's start, in case that record is removed. The first record that
 * gets another answer than the start is the first that can be left, so it carries {@code recsep.start.seen}. A changed
 * config makes new transforms, so that shows the sink that the records which it never got have met the present chain.
 *
 * <p>Records can come again, after a failed send or when a sink seeks back. The same one is then marked again.
 */
final class SeenStarts {
    /**
     * @param chain the hash of the source's, which can change while a sink's transform runs
     * @param markedLine the line of the first record that got another answer
     */
    private record Start(int chain, long line, boolean answer, long markedLine) {}

    private final RecentFiles<Start> starts = new RecentFiles<>();

    /**
     * Takes in a record, and tells whether it is to carry the mark.
     *
     * @param answer whether DropLines removes it, or whether the predicate holds for it
     */
    boolean meet(Tags tags, boolean answer) {
        if (tags.file == null) {
            return tags.startSeen;
        }
        Start start = starts.get(tags);
        if (tags.startsFile() || (tags.startSeen && !isAfter(start, tags))) {
            starts.put(tags, new Start(chainOf(tags), tags.line, answer, Long.MAX_VALUE));
            return tags.startSeen;
        } else if (start == null || start.answer == answer || tags.line > start.markedLine) {
            return tags.startSeen;
        }
        starts.put(tags, new Start(start.chain, start.line, start.answer, tags.line));
        return tags.startSeen || start.chain == chainOf(tags);
    }

    /** An earlier predicate also marks a record in mid-file, which must not take the place of a start that is known. */
    private static boolean isAfter(@Nullable Start start, Tags tags) {
        return start != null && start.line < tags.line && start.chain == chainOf(tags);
    }

    private static int chainOf(Tags tags) {
        return Chain.listedOn(tags).hashCode();
    }
}
