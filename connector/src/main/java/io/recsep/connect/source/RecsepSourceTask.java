package io.recsep.connect.source;

import static java.util.Objects.requireNonNull;

import io.recsep.connect.common.Release;
import io.recsep.connect.common.metrics.SourceMetrics;
import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.emit.InFlightLimiter;
import io.recsep.connect.source.internal.emit.RecordFeed;
import io.recsep.connect.source.internal.task.SourceEngine;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTask;
import org.jspecify.annotations.Nullable;

/** The task of {@link RecsepSourceConnector}. Only Connect creates one. */
public final class RecsepSourceTask extends SourceTask {
    private final TaskEnvironment environment;
    private final SourceMetrics metrics = new SourceMetrics();
    private @Nullable RecordFeed feed;
    private volatile @Nullable InFlightLimiter limiter;

    public RecsepSourceTask() {
        this(TaskEnvironment.LOCAL);
    }

    RecsepSourceTask(TaskEnvironment environment) {
        this.environment = environment;
    }

    @Override
    public String version() {
        return Release.VERSION;
    }

    @Override
    public void start(Map<String, String> properties) {
        SourceSettings settings = SourceSettings.of(properties);
        SourceEngine engine =
                SourceEngine.start(SourceContext.of(environment, settings, context.offsetStorageReader(), metrics));
        feed = engine.feed();
        limiter = engine.limiter();
        metrics.register(settings.connector, settings.taskNumber);
    }

    @Override
    public @Nullable List<SourceRecord> poll() throws InterruptedException {
        return started().poll();
    }

    @Override
    public void commitRecord(SourceRecord record, @Nullable RecordMetadata metadata) {
        started().acknowledged(record, metadata);
    }

    @Override
    public void commit() {
        InFlightLimiter running = limiter;
        if (running != null) {
            running.committed();
        }
    }

    @Override
    public void stop() {
        try {
            if (feed != null) {
                feed.close();
            }
        } finally {
            InFlightLimiter running = limiter;
            if (running != null) {
                running.stopped();
            }
            metrics.unregister();
        }
    }

    SourceMetrics metrics() {
        return metrics;
    }

    private InFlightLimiter started() {
        return requireNonNull(limiter, "the task has not been started");
    }
}
