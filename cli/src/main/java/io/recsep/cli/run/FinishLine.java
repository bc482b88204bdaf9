package io.recsep.cli.run;

import io.recsep.cli.console.Amounts;
import io.recsep.cli.console.CommandException;
import java.time.Duration;

/** Decides when a run that does not watch is over: when all is done, or when what is left is not going to be. */
final class FinishLine {
    private final Duration patience;
    private Snapshot previous = Snapshot.START;
    private Duration lastProgress = Duration.ZERO;

    FinishLine(Duration patience) {
        this.patience = patience;
    }

    /**
     * Takes the next snapshot. The counts in one are not read at the same instant, so it takes two that agree.
     *
     * @throws CommandException if nothing has moved for too long
     */
    boolean isReached(Snapshot now, Duration elapsed) {
        boolean steady = now.equals(previous);
        if (hasMoved(now)) {
            lastProgress = elapsed;
        }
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

    /** A source that scans a huge folder, or looks through a huge file for its charset, counts nothing for a while. */
    private boolean hasMoved(Snapshot now) {
        boolean sourceIsAtWork = !now.source().ready() || now.source().inFlight() > 0;
        return (sourceIsAtWork && now.sinkIsIdle())
                || now.source().settled() != previous.source().settled()
                || now.uncommitted() < previous.uncommitted()
                || !now.sink().equals(previous.sink());
    }

    private static String why(Snapshot now) {
        if (!now.sinkIsIdle()) {
            return "the sink is not writing; is the output's disk full? --verbose shows its log";
        }
        return Amounts.count(now.source().waiting(), "file")
                + " kept changing, could not be read or had no ready marker; --watch goes on trying, and --verbose shows the source's log";
    }
}
