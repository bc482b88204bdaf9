package io.recsep.cli.run;

/**
 * The counts of a run at one moment.
 *
 * @param uncommitted the number of records in the topic that the sink has not committed
 */
record RunSnapshot(ConnectorTotals source, long uncommitted, ConnectorTotals sink) {
    static final RunSnapshot START = new RunSnapshot(ConnectorTotals.NOT_STARTED, 0, ConnectorTotals.NOT_STARTED);

    boolean sourceIsIdle() {
        return source.ready() && source.waiting() == 0 && source.inFlight() == 0;
    }

    boolean sinkIsIdle() {
        return sink.ready() && sink.waiting() == 0 && uncommitted == 0;
    }

    /** Files that the source has found, and that have not been published, skipped or rejected. */
    long unfinished() {
        return source.waiting() + source.inFlight() + Math.max(0, source.done() - sink.finished());
    }

    long rejected() {
        return source.rejected() + sink.rejected();
    }
}
