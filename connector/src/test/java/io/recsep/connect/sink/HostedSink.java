package io.recsep.connect.sink;

import io.recsep.connect.common.metrics.TaskMetrics;
import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.SinkSettings;
import io.recsep.connect.sink.internal.offsets.OffsetReset;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkTask;

/** Gives tests in other packages a sink task that runs in an environment of their choice. */
public final class HostedSink {
    private HostedSink() {}

    public static SinkTask task(TaskEnvironment environment) {
        return new RecsepSinkTask(environment);
    }

    /** What {@link RecsepSinkConnector#alterOffsets} does. */
    public static void alterOffsets(
            TaskEnvironment environment, Map<String, String> properties, Map<TopicPartition, Long> offsets)
            throws IOException {
        OffsetReset.apply(new SinkContext(environment, SinkSettings.of(properties)), offsets);
    }

    /** Also after the task has stopped, or another has taken its JMX name. */
    public static TaskMetrics metrics(SinkTask started) {
        return ((RecsepSinkTask) started).metrics();
    }
}
