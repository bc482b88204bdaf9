package io.recsep.connect.common.metrics;

import java.util.List;
import java.util.Map;

/**
 * What every task shows, as {@code io.recsep:type=source|sink,connector="NAME",task=N}. Totals count from the task's
 * start.
 */
public interface TaskMetricsMXBean {
    /** Source: files that are settling, queued, or waiting for a retry. Sink: finished files not yet published. */
    long getFilesWaiting();

    /** Source: files that are being read or are not yet acknowledged in full. Sink: files that need more records. */
    long getFilesInFlight();

    /** Source: file versions that Kafka has acknowledged in full. Sink: file versions published. */
    long getFilesDone();

    /** Source: binary files, links and special files. Sink: file versions dropped under {@code on.existing=skip}. */
    long getFilesSkipped();

    /** Source: unreadable files and folders, and files that Kafka rejected. Sink: rejected file versions. */
    long getFilesRejected();

    long getBytes();

    long getLines();

    /** Lines by their {@code recsep.eol} header. */
    Map<String, Long> getEndings();

    /** Source: the longest that a file has been waiting. Sink: the longest that one has had no record. 0 for none. */
    long getOldestWaitingAgeMs();

    /** The latest 1000 of {@code skipped|rejected|warning PATH: REASON}, oldest first, each one printable line. */
    List<String> getNotices();
}
