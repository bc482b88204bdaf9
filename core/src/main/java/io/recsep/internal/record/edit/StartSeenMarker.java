package io.recsep.internal.record.edit;

import io.recsep.internal.record.RecordHeaders;

/**
 * Sets {@code recsep.start.seen}, which tells the sink that a file's first lines were removed on purpose. Say that a
 * DropLines removes lines 1 and 2. The sink first gets line 3, and cannot tell whether the others were lost, or were
 * removed under a config that has changed since. But Connect creates new transforms when a config changes, so the mark
 * on line 3 proves that the present chain saw the file from its start.
 *
 * <p>A predicate cannot tell which result removes a record, so the mark goes on the first record whose result differs
 * from the start's. If that record comes again, after a failed send or a seek, it is marked again.
 */
final class StartSeenMarker {
    /**
     * @param chain the hash of the source's chain, which can change while a sink's transform runs
     * @param markedLine the line of the first record whose result differed from the start's
     */
    private record Start(int chain, long line, long offset, boolean result, long markedLine) {}

    private final RecentFiles<Start> starts = new RecentFiles<>();

    /**
     * Returns a record's headers, or a marked copy if the record is due the mark.
     *
     * @param result whether DropLines removes the record, or whether the predicate holds for it
     */
    RecordHeaders mark(RecordHeaders headers, boolean result) {
        if (headers.file == null) {
            return headers;
        }
        int chain = TransformChain.hashOf(headers);
        Start start = starts.get(headers);
        if (start != null && start.chain != chain) {
            starts.remove(headers);
            start = null;
        }
        // An earlier predicate can mark a record in mid-file, which must not replace a start that is already known.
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
