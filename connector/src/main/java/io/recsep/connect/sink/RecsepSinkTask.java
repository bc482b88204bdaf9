package io.recsep.connect.sink;

import static java.util.Objects.requireNonNull;

import io.recsep.connect.common.Release;
import io.recsep.connect.common.metrics.SinkMetrics;
import io.recsep.connect.common.task.TaskConfigs;
import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.SinkSettings;
import io.recsep.internal.record.edit.SharedEditState;
import java.util.Collection;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTask;
import org.jspecify.annotations.Nullable;

/** The task of {@link RecsepSinkConnector}. Only Connect makes one. */
public final class RecsepSinkTask extends SinkTask {
    private final TaskEnvironment environment;
    private @Nullable FileSink sink;

    public RecsepSinkTask() {
        this(TaskEnvironment.LOCAL);
    }

    RecsepSinkTask(TaskEnvironment environment) {
        this.environment = environment;
    }

    @Override
    public String version() {
        return Release.VERSION;
    }

    @Override
    public void start(Map<String, String> properties) {
        SinkContext shared = new SinkContext(environment, SinkSettings.of(properties));
        SharedEditState.start(shared.settings.chain);
        shared.settings.cautions.forEach(caution -> shared.metrics.warning(shared.settings.connector, caution));
        sink = new FileSink(shared, context);
        shared.metrics.register(shared.settings.connector, TaskConfigs.number(properties));
    }

    @Override
    public void open(Collection<TopicPartition> partitions) {
        started().open(partitions);
    }

    @Override
    public void put(Collection<SinkRecord> records) {
        started().put(records);
    }

    @Override
    public Map<TopicPartition, OffsetAndMetadata> preCommit(Map<TopicPartition, OffsetAndMetadata> currentOffsets) {
        return started().preCommit(currentOffsets);
    }

    @Override
    public void close(Collection<TopicPartition> partitions) {
        started().close(partitions);
    }

    @Override
    public void stop() {
        SharedEditState.end();
        if (sink != null) {
            sink.stop();
        }
    }

    SinkMetrics metrics() {
        return started().metrics();
    }

    private FileSink started() {
        return requireNonNull(sink, "the task has not been started");
    }
}
