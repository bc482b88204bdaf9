package io.recsep.cli.run;

/**
 * One connector's counts, summed over its tasks.
 *
 * @param ready whether every task has started and, in the source, has scanned the input once
 */
record Totals(
        boolean ready, long waiting, long inFlight, long done, long skipped, long rejected, long bytes, long lines) {
    static final Totals NOT_STARTED = new Totals(false, 0, 0, 0, 0, 0, 0, 0);
    static final Totals ZERO = new Totals(true, 0, 0, 0, 0, 0, 0, 0);

    Totals plus(Totals other) {
        return new Totals(
                ready && other.ready,
                waiting + other.waiting,
                inFlight + other.inFlight,
                done + other.done,
                skipped + other.skipped,
                rejected + other.rejected,
                bytes + other.bytes,
                lines + other.lines);
    }

    /** Files whose fate is known. */
    long settled() {
        return done + skipped + rejected;
    }
}
