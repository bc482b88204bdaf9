package io.recsep.connect.common.metrics;

import io.recsep.Separator;
import io.recsep.internal.lines.EndingCounts;
import io.recsep.internal.record.LineObserver;

/** Counts lines on the task's thread, so that the shared metrics are locked once a batch and not once a line. */
public final class BatchCounters implements LineObserver {
    private EndingCounts endings = new EndingCounts();
    private long lines;
    private long bytes;
    private long firstUnclosedQuote;

    @Override
    public void line(Separator ending) {
        lines++;
        endings.add(ending, 1);
    }

    @Override
    public void unclosedQuote(long line) {
        firstUnclosedQuote = firstUnclosedQuote == 0 ? line : firstUnclosedQuote;
    }

    public void bytes(long count) {
        bytes += count;
    }

    /** Returns the number of the first line with an unclosed quote that was seen since the last call, or 0. */
    public long takeUnclosedQuote() {
        long line = firstUnclosedQuote;
        firstUnclosedQuote = 0;
        return line;
    }

    public void flushTo(TaskMetrics metrics) {
        if (lines > 0 || bytes > 0) {
            metrics.moved(bytes, lines, endings);
            endings = new EndingCounts();
            lines = 0;
            bytes = 0;
        }
    }
}
