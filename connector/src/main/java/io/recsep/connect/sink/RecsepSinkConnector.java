package io.recsep.connect.sink;

import io.recsep.connect.common.Release;
import io.recsep.connect.common.task.ConnectorDelegate;
import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.SinkSettings;
import io.recsep.connect.sink.internal.offsets.OffsetReset;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.Config;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.sink.SinkConnector;

/** Rebuilds files from records of their lines, and publishes each version whole and once. */
public final class RecsepSinkConnector extends SinkConnector {
    private final ConnectorDelegate<SinkSettings> delegate =
            new ConnectorDelegate<>(SinkSettings.CONFIG, SinkSettings::of, SinkSettings::validate);

    @Override
    public String version() {
        return Release.VERSION;
    }

    @Override
    public ConfigDef config() {
        return delegate.config();
    }

    @Override
    public Config validate(Map<String, String> connectorConfigs) {
        return delegate.validate(connectorConfigs);
    }

    @Override
    public void start(Map<String, String> props) {
        delegate.start(props);
    }

    @Override
    public Class<? extends Task> taskClass() {
        return RecsepSinkTask.class;
    }

    @Override
    public List<Map<String, String>> taskConfigs(int maxTasks) {
        return delegate.taskConfigs(settings -> maxTasks);
    }

    @Override
    public boolean alterOffsets(Map<String, String> connectorConfig, Map<TopicPartition, Long> offsets) {
        SinkContext sink = new SinkContext(TaskEnvironment.LOCAL, SinkSettings.of(connectorConfig));
        try {
            OffsetReset.apply(sink, offsets);
            return true;
        } catch (IOException e) {
            throw new ConnectException("cannot reset the sink's checkpoints: " + Printable.cause(e), e);
        } finally {
            sink.buffers.abandon();
        }
    }

    @Override
    public void stop() {}
}
