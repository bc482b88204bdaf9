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
    private record Start(int chain, long line, long offset, boolean result, long markedLine) {}

    private final RecentFiles<Start> starts = new RecentFiles<>();

    /**
     * Takes in a record, and returns its tags, or a copy with the mark if it is to get one.
     *
     * @param result whether DropLines removes it, or whether the predicate holds for it
     */
    RecordHeaders mark(RecordHeaders headers, boolean result) {
        if (headers.file == null) {
            return headers;
        }
        int chain = TransformChain.headerOf(headers).hashCode();
        Start start = starts.get(headers);
        if (start != null && start.chain != chain) {
            starts.remove(headers);
            start = null;
        }
        // An earlier predicate also marks a record in mid-file, which must not take the place of a known start.
        if (headers.startsFile() || (headers.startSeen && (start == null || headers.line <= start.line))) {
            long offset = headers.startOffset == RecordHeaders.NO_OFFSET ? headers.offset : headers.startOffset;
            starts.put(headers, new Start(chain, headers.line, offset, result, Long.MAX_VALUE));
            return headers;
        } else if (start == null || start.result == result || headers.line > start.markedLine) {
            return headers;
        }
        starts.put(headers, new Start(chain, start.line, start.offset, start.result, headers.line));
        if (headers.startSeen) {
            return headers;
        }
        RecordHeaders marked = headers.copy();
        marked.startSeen = true;
        marked.startOffset = start.offset;
        return marked;
    }
}
