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
 * @param announced the files that were said to be set aside and whose rename has not yet succeeded
 */
public record SinkContext(
        TaskEnvironment host,
        SinkSettings settings,
        OutputFolder output,
        WriteBufferPool staging,
        TopicCheckTimer checkTimer,
        SinkMetrics metrics,
        BatchCounters tally,
        Set<Path> announced) {
    public static SinkContext of(TaskEnvironment host, SinkSettings settings) {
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
    public LineObserver observer(String key) {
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

    public FileAssembler.Gaps gaps() {
        return settings.onGap == SinkSettings.OnGap.ALLOW ? FileAssembler.Gaps.ALLOWED : FileAssembler.Gaps.UNWANTED;
    }
}
