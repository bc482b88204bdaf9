package io.recsep.connect.common.metrics;

import io.recsep.Separator;
import io.recsep.Warning;
import io.recsep.internal.lines.EndingCounts;
import io.recsep.internal.record.LineObserver;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Counts lines on the task's thread, so that the shared metrics are locked once a batch and not once a line. */
public final class BatchCounters implements LineObserver {
    private EndingCounts endings = new EndingCounts();
    private long lines;
    private long bytes;
    private final Map<Warning.Kind, Warning> doubts = new EnumMap<>(Warning.Kind.class);

    @Override
    public void line(Separator ending) {
        lines++;
        endings.add(ending, 1);
    }

    @Override
    public void doubt(Warning doubt) {
        doubts.putIfAbsent(doubt.kind(), doubt);
    }

    public void bytes(long count) {
        bytes += count;
    }

    /** Returns the first doubt of each kind since the last call. */
    public List<Warning> takeDoubts() {
        List<Warning> taken = List.copyOf(doubts.values());
        doubts.clear();
        return taken;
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
