package io.recsep.connect.sink;

import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.internal.record.MalformedRecordException;
import io.recsep.internal.util.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.sink.ErrantRecordReporter;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Handles records that the sink cannot use, as {@code errors.tolerance} and the dead-letter settings say. */
final class ErrantRecords {
    private static final int MAX_SHOWN_KEY = 300;

    private final SinkContext sink;
    private final @Nullable ErrantRecordReporter reporter;
    private final List<Future<Void>> unacknowledged = new ArrayList<>();
    private String latestProblem = "";

    ErrantRecords(SinkContext sink, @Nullable ErrantRecordReporter reporter) {
        this.sink = sink;
        this.reporter = reporter;
    }

    void handle(SinkRecord record, MalformedRecordException cause) {
        String key = record.key() instanceof CharSequence text ? text.toString() : "a record";
        String shown = key.length() > MAX_SHOWN_KEY ? key.substring(0, MAX_SHOWN_KEY) + "..." : key;
        String reason = cause.getMessage() + " (topic " + record.originalTopic() + ", partition "
                + record.originalKafkaPartition() + ", offset " + record.originalKafkaOffset() + ")";
        boolean tolerated = sink.settings.toleratesErrors;
        DataException error = new DataException(
                Printable.of(shown + ": " + reason) + (tolerated ? "" : "; errors.tolerance=all skips such records"));
        if (!latestProblem.equals(shown + cause.getMessage())) {
            latestProblem = shown + cause.getMessage();
            sink.metrics.rejected(shown, reason);
        }
        if (reporter != null) {
            try {
                unacknowledged.add(reporter.report(record, error));
            } catch (ConnectException e) {
                error.addSuppressed(e); // Connect's exception says only that the tolerance was exceeded
                throw error;
            }
        }
        if (!tolerated) {
            throw error;
        }
    }

    /** Waits for the dead-letter topic's acknowledgements, since no checkpoint may pass a record before that. */
    void awaitReports() {
        try {
            for (Future<Void> report : unacknowledged) {
                report.get();
            }
            unacknowledged.clear();
        } catch (ExecutionException e) {
            throw new ConnectException("the dead-letter topic did not take a record", e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ConnectException("interrupted while waiting for the dead-letter topic", e);
        }
    }
}
