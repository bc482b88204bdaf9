package io.recsep.connect.internal.metrics;

public final class SinkMetrics extends TaskMetrics implements SinkMetricsMXBean {
    public SinkMetrics() {
        super("sink");
    }
}
