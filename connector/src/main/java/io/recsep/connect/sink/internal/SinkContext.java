package io.recsep.connect.sink.internal;

import io.recsep.Separator;
import io.recsep.connect.common.metrics.BatchCounters;
import io.recsep.connect.common.metrics.SinkMetrics;
import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.connect.sink.internal.stage.WriteBufferPool;
import io.recsep.internal.record.LineObserver;
import io.recsep.internal.record.assemble.FileAssembler;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/**
 * What all of a task's partitions share. It outlasts the errors after which a partition is opened again.
 *
 * @param reportedRejects the files that were said to be set aside and whose rename has not yet succeeded
 */
public record SinkContext(
        TaskEnvironment environment,
        SinkSettings settings,
        OutputFolder output,
        WriteBufferPool buffers,
        TopicCheckTimer checkTimer,
        SinkMetrics metrics,
        BatchCounters counters,
        Set<Path> reportedRejects) {
    public static SinkContext of(TaskEnvironment environment, SinkSettings settings) {
        return new SinkContext(
                environment,
                settings,
                new OutputFolder(environment, settings),
                new WriteBufferPool(environment),
                new TopicCheckTimer(environment),
                new SinkMetrics(),
                new BatchCounters(),
                new HashSet<>());
    }

    /** Counts a file's lines, and gives its warnings. */
    public LineObserver observer(String key) {
        return new LineObserver() {
            @Override
            public void line(Separator ending) {
                counters.line(ending);
            }

            @Override
            public void warning(String reason) {
                metrics.warning(key, reason);
            }
        };
    }

    public FileAssembler.Gaps gaps() {
        return settings.onGap == SinkSettings.OnGap.ALLOW ? FileAssembler.Gaps.ALLOWED : FileAssembler.Gaps.UNWANTED;
    }
}
