package io.recsep.connect.common.metrics;

import java.util.List;
import java.util.Map;

/** A source task, as {@code io.recsep:type=source,connector="NAME",task=N}. Totals count from the task's start. */
public interface SourceMetricsMXBean {
    /** Scans of the whole input folder that have ended. Every file that they found is in one of the counts, unless it is past {@code file.maximum.age.ms}. */
    long getScans();

    /** Files that were found and are not being read yet: settling, queued, or waiting to be tried again. */
    long getFilesWaiting();

    /** Files that are being read, or whose last record Kafka has not acknowledged yet. */
    long getFilesInFlight();

    /** File versions that Kafka has acknowledged to their last record. */
    long getFilesDone();

    /** Binary files, links and special files that were left alone. */
    long getFilesSkipped();

    /** Files and folders that could not be read, and files that Kafka did not take. */
    long getFilesRejected();

    /** How often a followed log's unread end could not be found or read, so that lines may be lost. */
    long getLogEndsLost();

    long getBytes();

    long getLines();

    /** Lines by their {@code recsep.eol} tag. */
    Map<String, Long> getEndings();

    /** Text files by charset. */
    Map<String, Long> getCharsets();

    /** For how long the longest-waiting file has been known, or 0. */
    long getOldestWaitingAgeMs();

    /** The latest 1000 of {@code skipped|rejected|warning PATH: REASON}, oldest first, each one printable line. */
    List<String> getNotices();
}
