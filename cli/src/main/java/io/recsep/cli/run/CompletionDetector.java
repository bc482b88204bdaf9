package io.recsep.cli.run;

import io.recsep.cli.console.Amounts;
import io.recsep.cli.console.CommandException;
import java.time.Duration;

/** Decides when a run that does not watch is over: when all is done, or when what is left is not going to be. */
final class CompletionDetector {
    private static final int MOST_REREADS = 10;

    private final Duration patience;
    private RunSnapshot previous = RunSnapshot.START;
    private Duration lastProgress = Duration.ZERO;
    private long leastWaiting = Long.MAX_VALUE;
    private int rereads;

    CompletionDetector(Duration patience) {
        this.patience = patience;
    }

    /**
     * Takes the next snapshot. The counts in one are not read at the same instant, so it takes two that agree.
     *
     * @throws CommandException if nothing has moved for too long, or the same work comes up again and again
     */
    boolean isReached(RunSnapshot now, Duration elapsed) {
        boolean steady = now.equals(previous);
        if (hasMoved(now)) {
            lastProgress = elapsed;
        }
        countRereads(now);
        previous = now;
        if (steady && now.sourceIsIdle() && now.sinkIsIdle()) {
            return true;
        }
        if (elapsed.minus(lastProgress).compareTo(patience) > 0) {
            throw CommandException.failure(
                    "gave up after " + patience.toSeconds() + " s without progress: " + why(now));
        }
        return false;
    }

    /** A file that grows all the time keeps every count moving: the source comes to rest, and starts on it anew. */
    private void countRereads(RunSnapshot now) {
        ConnectorTotals rest = previous.source();
        if (rest.ready() && rest.inFlight() == 0 && now.source().inFlight() > 0) {
            rereads = rest.waiting() < leastWaiting ? 0 : rereads + 1;
            leastWaiting = Math.min(leastWaiting, rest.waiting());
            if (rereads > MOST_REREADS) {
                throw CommandException.failure("gave up, since the input keeps changing; --watch goes on reading it,"
                        + " and with --source file.mode=follow takes files as they grow");
            }
        }
    }

    /** A source that scans a huge folder, or looks through a huge file for its charset, counts nothing for a while. */
    private boolean hasMoved(RunSnapshot now) {
        boolean sourceIsAtWork = !now.source().ready() || now.source().inFlight() > 0;
        return (sourceIsAtWork && now.sinkIsIdle())
                || now.source().settled() != previous.source().settled()
                || now.uncommitted() < previous.uncommitted()
                || !now.sink().equals(previous.sink());
    }

    private static String why(RunSnapshot now) {
        if (!now.sinkIsIdle()) {
            return "the sink is not writing; is the output's disk full? --verbose shows its log";
        }
        return Amounts.count(now.source().waiting(), "file")
                + " kept changing, could not be read or had no ready marker; --watch goes on trying, and --verbose shows the source's log";
    }
}
