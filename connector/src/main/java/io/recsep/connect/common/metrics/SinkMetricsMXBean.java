package io.recsep.connect.common.metrics;

import java.util.List;
import java.util.Map;

/** A sink task, as {@code io.recsep:type=sink,connector="NAME",task=N}. Totals count from the task's start. */
public interface SinkMetricsMXBean {
    /** Files that are staged and wait for more records. */
    long getFilesInFlight();

    /** Files that are complete and wait to be published. */
    long getFilesWaiting();

    /** File versions published. */
    long getFilesDone();

    /** File versions dropped under {@code on.existing=skip}. */
    long getFilesSkipped();

    /** File versions set aside, or refused for their key. */
    long getFilesRejected();

    long getBytes();

    long getLines();

    /** Lines by the {@code recsep.eol} tag that they arrived with. */
    Map<String, Long> getEndings();

    /** For how long the oldest staged file has had no record, or 0. */
    long getOldestWaitingAgeMs();

    /** The latest 1000 of {@code skipped|rejected|warning PATH: REASON}, oldest first, each one printable line. */
    List<String> getNotices();
}
