package io.recsep.internal.record.edit;

import io.recsep.internal.record.RecordHeaders;

/**
 * Leaves {@code recsep.start.seen} only on the first record that the present transforms leave of a file. They cannot be
 * sure of that themselves: a predicate also marks a record in mid-file, and a sink task that checks the topic shows them
 * stretches of old records, which former transforms may have removed.
 */
public final class StartSeenFilter {
    /** @param chain the hash of the source's; under another, a file that is sent again may start later */
    private record First(int chain, long line, long part) {
        boolean isBefore(RecordHeaders headers) {
            return line < headers.line || (line == headers.line && part < headers.part);
        }
    }

    private final RecentFiles<First> firsts = new RecentFiles<>();

    /**
     * Takes in each record that a sink task gets, whether it writes it or not, and takes a false mark off it.
     *
     * @param readFrom the offset from which all of the partition's records have been through the task's transforms
     */
    public void meet(RecordHeaders headers, long readFrom) {
        if (headers.file == null) {
            return;
        }
        int chain = TransformChain.headerOf(headers).hashCode();
        First first = firsts.get(headers);
        boolean isLater = first != null && first.chain == chain && first.isBefore(headers);
        if (!isLater && headers.holdsText()) {
            firsts.put(headers, new First(chain, headers.line, headers.part));
        }
        headers.startSeen &=
                !isLater && (headers.startOffset == RecordHeaders.NO_OFFSET || headers.startOffset >= readFrom);
    }
}
