package io.recsep.connect.common.metrics;

public final class SinkMetrics extends TaskMetrics implements SinkMetricsMXBean {
    public SinkMetrics() {
        super("sink");
    }
}
