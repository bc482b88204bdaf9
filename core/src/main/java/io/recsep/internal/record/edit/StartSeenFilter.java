package io.recsep.internal.record.edit;

import io.recsep.internal.record.RecordHeaders;

/**
 * Clears {@code recsep.start.seen} in the sink, except on the first record that the present transforms keep of a file.
 * {@link StartSeenMarker} can mark too much: a predicate also marks a record in mid-file, and a sink task that seeks
 * back to check its topic shows the transforms old records, which an earlier chain may have removed.
 */
public final class StartSeenFilter {
    /** A file's first kept record. Under another source chain, a file that is sent again may start later. */
    private record First(int chain, long line, long part) {
        boolean isBefore(RecordHeaders headers) {
            return line < headers.line || (line == headers.line && part < headers.part);
        }
    }

    private final RecentFiles<First> firsts = new RecentFiles<>();

    /**
     * Clears a false mark. Call it for every record that the sink task gets, whether it is written or not.
     *
     * @param readFrom the offset from which all of the partition's records have been through the task's transforms
     */
    public void clearFalseMark(RecordHeaders headers, long readFrom) {
        if (headers.file == null) {
            return;
        }
        int chain = TransformChain.hashOf(headers);
        First first = firsts.get(headers);
        boolean isLater = first != null && first.chain == chain && first.isBefore(headers);
        if (!isLater && headers.holdsText()) {
            firsts.put(headers, new First(chain, headers.line, headers.part));
        }
        headers.startSeen &=
                !isLater && (headers.startOffset == RecordHeaders.NO_OFFSET || headers.startOffset >= readFrom);
    }
}
