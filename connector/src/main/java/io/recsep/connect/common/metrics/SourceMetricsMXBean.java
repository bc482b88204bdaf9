package io.recsep.connect.common.metrics;

import java.util.Map;

/** What only a source task shows. */
public interface SourceMetricsMXBean extends TaskMetricsMXBean {
    /**
     * Finished scans of the input folder. Every file that they found is in one of the file counts, unless it is older
     * than {@code file.maximum.age.ms}.
     */
    long getScans();

    /** How often a followed log's unread end could not be found or read, so that lines may be lost. */
    long getLogEndsLost();

    /** Text files by charset. */
    Map<String, Long> getCharsets();
}
