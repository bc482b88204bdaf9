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

/** What all of a task's partitions share. It lasts as long as the task, so it survives recovery from an I/O error. */
public final class SinkContext {
    public final TaskEnvironment environment;
    public final SinkSettings settings;
    public final OutputFolder output;
    public final WriteBufferPool buffers;
    public final TopicCheckTimer checkTimer;
    public final SinkMetrics metrics = new SinkMetrics();
    public final BatchCounters counters = new BatchCounters();

    /** Files that were reported as rejected and are not yet in that folder, so that a retry does not report again. */
    public final Set<Path> reportedRejects = new HashSet<>();

    public SinkContext(TaskEnvironment environment, SinkSettings settings) {
        this.environment = environment;
        this.settings = settings;
        this.output = new OutputFolder(environment, settings);
        this.buffers = new WriteBufferPool(environment);
        this.checkTimer = new TopicCheckTimer(environment);
    }

    /** Returns an observer that counts a file's lines and logs its warnings. */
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
