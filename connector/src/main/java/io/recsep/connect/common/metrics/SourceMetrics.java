package io.recsep.connect.common.metrics;

import java.nio.charset.Charset;
import java.util.Map;
import java.util.TreeMap;

public final class SourceMetrics extends TaskMetrics implements SourceMetricsMXBean {
    private final Map<String, Long> charsets = new TreeMap<>();
    private long scans;
    private long logEndsLost;

    public SourceMetrics() {
        super("source");
    }

    public synchronized void scans(long ended) {
        scans = ended;
    }

    /** A followed log's unread end cannot be found or read. */
    public synchronized void lost(String log, String cause) {
        logEndsLost++;
        warning(log, "lines may be lost: " + cause);
    }

    @Override
    public synchronized long getLogEndsLost() {
        return logEndsLost;
    }

    public synchronized void charset(Charset charset) {
        charsets.merge(charset.name(), 1L, Long::sum);
    }

    @Override
    public synchronized long getScans() {
        return scans;
    }

    @Override
    public synchronized Map<String, Long> getCharsets() {
        return new TreeMap<>(charsets);
    }
}
