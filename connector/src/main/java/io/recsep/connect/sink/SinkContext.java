package io.recsep.connect.sink;

import io.recsep.Separator;
import io.recsep.connect.internal.TaskEnvironment;
import io.recsep.connect.internal.metrics.BatchCounters;
import io.recsep.connect.internal.metrics.SinkMetrics;
import io.recsep.internal.format.FileAssembler;
import io.recsep.internal.format.LineObserver;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/**
 * What all of a task's partitions share. It outlasts the errors after which a partition is opened again.
 *
 * @param announced the files that were said to be set aside and whose rename has not yet succeeded
 */
record SinkContext(
        TaskEnvironment host,
        SinkSettings settings,
        OutputFolder output,
        WriteBufferPool staging,
        TopicCheckTimer checkTimer,
        SinkMetrics metrics,
        BatchCounters tally,
        Set<Path> announced) {
    static SinkContext of(TaskEnvironment host, SinkSettings settings) {
        return new SinkContext(
                host,
                settings,
                new OutputFolder(host, settings),
                new WriteBufferPool(host),
                new TopicCheckTimer(host),
                new SinkMetrics(),
                new BatchCounters(),
                new HashSet<>());
    }

    /** Counts a file's lines, and gives its warnings. */
    LineObserver observer(String key) {
        return new LineObserver() {
            @Override
            public void line(Separator ending) {
                tally.line(ending);
            }

            @Override
            public void warning(String reason) {
                metrics.warning(key, reason);
            }
        };
    }

    FileAssembler.Gaps gaps() {
        return settings.onGap == SinkSettings.OnGap.ALLOW ? FileAssembler.Gaps.ALLOWED : FileAssembler.Gaps.UNWANTED;
    }
}
