package io.recsep.connect.source;

import io.recsep.connect.common.Release;
import io.recsep.connect.common.task.ConnectorDelegate;
import io.recsep.connect.source.internal.SourceConfigDef;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.complete.FileOffset;
import io.recsep.connect.source.internal.follow.LogOffset;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.Config;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.source.ExactlyOnceSupport;
import org.apache.kafka.connect.source.SourceConnector;
import org.jspecify.annotations.Nullable;

/** Reads the text files in a folder as records, one for each line, with the line's ending in a header. */
public final class RecsepSourceConnector extends SourceConnector {
    private final ConnectorDelegate<SourceSettings> delegate =
            new ConnectorDelegate<>(SourceConfigDef.CONFIG, SourceSettings::of, SourceSettings::validate);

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
        return RecsepSourceTask.class;
    }

    /** A rotation can give a file any name, so followed files are shared among tasks only by whole folders. */
    @Override
    public List<Map<String, String>> taskConfigs(int maxTasks) {
        return delegate.taskConfigs(settings -> settings.follows && !settings.sharesFolders ? 1 : maxTasks);
    }

    @Override
    public ExactlyOnceSupport exactlyOnceSupport(Map<String, String> connectorConfig) {
        return ExactlyOnceSupport.SUPPORTED;
    }

    /** Allows any offset to be deleted. A new offset is refused unless a task could read it. */
    @Override
    public boolean alterOffsets(Map<String, String> connectorConfig, Map<Map<String, ?>, Map<String, ?>> offsets) {
        offsets.forEach(RecsepSourceConnector::checkOffset);
        return true;
    }

    @Override
    public void stop() {}

    private static void checkOffset(@Nullable Map<String, ?> partition, @Nullable Map<String, ?> offset) {
        if (offset == null) {
            return;
        }
        Map<String, ?> only = partition != null && partition.size() == 1 ? partition : Map.of();
        if (only.get(FileOffset.PARTITION_KEY) instanceof String name) {
            FileOffset.read(name, offset);
        } else if (only.get(LogOffset.PARTITION_KEY) instanceof String) {
            LogOffset.read(only, offset);
        } else {
            throw new ConnectException("a partition is {\"file\": PATH}, with the path below input.path,"
                    + " or a followed file's {\"slot\": N}");
        }
    }
}
