package io.recsep.cli.run;

/**
 * One connector's counts, summed over its tasks.
 *
 * @param ready whether every task has started and, in the source, has scanned the input once
 */
record ConnectorTotals(
        boolean ready, long waiting, long inFlight, long done, long skipped, long rejected, long bytes, long lines) {
    static final ConnectorTotals NOT_STARTED = new ConnectorTotals(false, 0, 0, 0, 0, 0, 0, 0);
    static final ConnectorTotals ZERO = new ConnectorTotals(true, 0, 0, 0, 0, 0, 0, 0);

    ConnectorTotals plus(ConnectorTotals other) {
        return new ConnectorTotals(
                ready && other.ready,
                waiting + other.waiting,
                inFlight + other.inFlight,
                done + other.done,
                skipped + other.skipped,
                rejected + other.rejected,
                bytes + other.bytes,
                lines + other.lines);
    }

    /** Files that are done, skipped or rejected. */
    long finished() {
        return done + skipped + rejected;
    }
}
