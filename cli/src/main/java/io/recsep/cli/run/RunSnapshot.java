package io.recsep.cli.run;

/**
 * A run at one moment.
 *
 * @param uncommitted the records in the topic that the sink has not committed
 */
record RunSnapshot(ConnectorTotals source, long uncommitted, ConnectorTotals sink) {
    static final RunSnapshot START = new RunSnapshot(ConnectorTotals.NOT_STARTED, 0, ConnectorTotals.NOT_STARTED);

    boolean sourceIsIdle() {
        return source.ready() && source.waiting() == 0 && source.inFlight() == 0;
    }

    boolean sinkIsIdle() {
        return sink.ready() && sink.waiting() == 0 && uncommitted == 0;
    }

    /** Files that the source has found, and that were neither published nor turned down with a reason. */
    long unfinished() {
        return source.waiting() + source.inFlight() + Math.max(0, source.done() - sink.finished());
    }

    long rejected() {
        return source.rejected() + sink.rejected();
    }
}
