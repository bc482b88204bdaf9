package io.recsep.connect.source;

import io.recsep.connect.common.metrics.TaskMetrics;
import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.connect.source.internal.complete.FileOffset;
import io.recsep.connect.source.internal.follow.LogOffset;
import java.util.Map;
import org.apache.kafka.connect.source.SourceTask;

/** Gives tests in other packages a source task in an environment of their choice. */
public final class HostedSource {
    private HostedSource() {}

    public static SourceTask task(TaskEnvironment environment) {
        return new RecsepSourceTask(environment);
    }

    /** Reads a stored offset of either kind, and writes it again. */
    public static Map<String, Object> reread(Map<String, ?> offset, boolean followed) {
        return followed
                ? LogOffset.read("slot", offset).stored()
                : FileOffset.read("file", offset).stored();
    }

    /** Works also after the task has stopped, or another task has taken its JMX name. */
    public static TaskMetrics metrics(SourceTask task) {
        return ((RecsepSourceTask) task).metrics();
    }
}
