package io.recsep.cli.run;

/**
 * One connector's counts, summed over its tasks.
 *
 * @param ready whether every task has started and, in the source, has scanned the input once
 */
record ConnectorTotals(
        boolean ready, long waiting, long inFlight, long done, long skipped, long rejected, long bytes, long lines) {
    static final ConnectorTotals NOT_STARTED = new ConnectorTotals(false, 0, 0, 0, 0, 0, 0, 0);

    /** Files that are done, skipped or rejected. */
    long finished() {
        return done + skipped + rejected;
    }
}
