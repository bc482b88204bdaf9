package io.recsep.connect.common.metrics;

public final class SinkMetrics extends TaskMetrics implements TaskMetricsMXBean {
    public SinkMetrics() {
        super("sink");
    }
}
