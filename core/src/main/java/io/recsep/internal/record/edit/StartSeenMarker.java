package io.recsep.internal.record.edit;

import io.recsep.internal.record.RecordHeaders;

/**
 * Passes on that a DropLines or a predicate has seen a file's start, in case that record is removed. The first record that
 * gets another answer than the start is the first that can be left, so it carries {@code recsep.start.seen}. A changed
 * config makes new transforms, so that shows the sink that the records which it never got have met the present chain.
 *
 * <p>Records can come again, after a failed send or when a sink seeks back. The same one is then marked again.
 */
final class StartSeenMarker {
    /**
     * @param chain the hash of the source's, which can change while a sink's transform runs
     * @param markedLine the line of the first record that got another answer
     */
    private record Start(int chain, long line, long offset, boolean answer, long markedLine) {}

    private final RecentFiles<Start> starts = new RecentFiles<>();

    /**
     * Takes in a record, and returns its tags, or a copy with the mark if it is to get one.
     *
     * @param answer whether DropLines removes it, or whether the predicate holds for it
     */
    RecordHeaders meet(RecordHeaders tags, boolean answer) {
        if (tags.file == null) {
            return tags;
        }
        int chain = TransformChain.listedOn(tags).hashCode();
        Start start = starts.get(tags);
        if (start != null && start.chain != chain) {
            starts.remove(tags);
            start = null;
        }
        // An earlier predicate also marks a record in mid-file, which must not take the place of a known start.
        if (tags.startsFile() || (tags.startSeen && (start == null || tags.line <= start.line))) {
            long offset = tags.startOffset == RecordHeaders.NO_OFFSET ? tags.offset : tags.startOffset;
            starts.put(tags, new Start(chain, tags.line, offset, answer, Long.MAX_VALUE));
            return tags;
        } else if (start == null || start.answer == answer || tags.line > start.markedLine) {
            return tags;
        }
        starts.put(tags, new Start(chain, start.line, start.offset, start.answer, tags.line));
        if (tags.startSeen) {
            return tags;
        }
        RecordHeaders marked = tags.copy();
        marked.startSeen = true;
        marked.startOffset = start.offset;
        return marked;
    }
}
