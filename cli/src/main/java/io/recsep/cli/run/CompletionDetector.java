package io.recsep.cli.run;

import io.recsep.cli.console.Amounts;
import io.recsep.cli.console.CommandException;
import java.time.Duration;

/** Decides when a run without {@code --watch} is over: everything is done, or the rest is never going to be. */
final class CompletionDetector {
    private static final int MAX_REREADS = 10;

    private final Duration stallTimeout;
    private RunSnapshot previous = RunSnapshot.START;
    private Duration lastProgress = Duration.ZERO;
    private long fewestWaiting = Long.MAX_VALUE;
    private int rereads;

    CompletionDetector(Duration stallTimeout) {
        this.stallTimeout = stallTimeout;
    }

    /**
     * Returns true once two snapshots in a row are equal and idle. One is not enough, because its counts are not read
     * at the same instant.
     *
     * @throws CommandException if there has been no progress for too long, or the same files are read again and again
     */
    boolean isComplete(RunSnapshot now, Duration elapsed) {
        boolean unchanged = now.equals(previous);
        if (madeProgress(now)) {
            lastProgress = elapsed;
        }
        countRereads(now);
        previous = now;
        if (unchanged && now.sourceIsIdle() && now.sinkIsIdle()) {
            return true;
        }
        if (elapsed.minus(lastProgress).compareTo(stallTimeout) > 0) {
            throw CommandException.failure(
                    "gave up after " + stallTimeout.toSeconds() + " s without progress: " + stallReason(now));
        }
        return false;
    }

    /**
     * A file that keeps growing never looks stalled, since the source reads it again and again. So this counts how
     * often the source goes from idle to reading without its queue having become shorter.
     */
    private void countRereads(RunSnapshot now) {
        ConnectorTotals before = previous.source();
        if (before.ready() && before.inFlight() == 0 && now.source().inFlight() > 0) {
            rereads = before.waiting() < fewestWaiting ? 0 : rereads + 1;
            fewestWaiting = Math.min(fewestWaiting, before.waiting());
            if (rereads > MAX_REREADS) {
                throw CommandException.failure("gave up, since the input keeps changing; --watch goes on reading it,"
                        + " and with --source file.mode=follow takes files as they grow");
            }
        }
    }

    /** A busy source counts as progress too: its counts stand still while it scans a huge folder or file. */
    private boolean madeProgress(RunSnapshot now) {
        boolean sourceIsBusy = !now.source().ready() || now.source().inFlight() > 0;
        return (sourceIsBusy && now.sinkIsIdle())
                || now.source().finished() != previous.source().finished()
                || now.uncommitted() < previous.uncommitted()
                || !now.sink().equals(previous.sink());
    }

    private static String stallReason(RunSnapshot now) {
        if (!now.sinkIsIdle()) {
            return "the sink is not writing; is the output's disk full? --verbose shows its log";
        }
        return Amounts.count(now.source().waiting(), "file")
                + " kept changing, could not be read or had no ready marker; --watch goes on trying, and --verbose shows the source's log";
    }
}
