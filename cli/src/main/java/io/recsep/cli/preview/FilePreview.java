package io.recsep.cli.preview;

import io.recsep.cli.console.Amounts;
import io.recsep.cli.console.OutOfMemory;
import io.recsep.cli.preview.PreviewChain.TransformFailure;
import io.recsep.connect.common.metrics.SourceMetrics;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.task.SourceEngine;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.util.List;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/** Plays the worker for a source that has one file, or a few with one key: polls, transforms, prints, acknowledges. */
final class FilePreview {
    private final List<PreviewFile> files;
    private final PreviewSettings settings;
    private final PreviewChain chain;
    private final PreviewOutput output;
    private long offset;
    private long tolerated;
    private boolean ended;

    /** @param files not empty */
    FilePreview(List<PreviewFile> files, PreviewSettings settings, PreviewChain chain, PreviewOutput output) {
        this.files = files;
        this.settings = settings;
        this.chain = chain;
        this.output = output;
    }

    void show() throws InterruptedException {
        FileSnapshot disk = new FileSnapshot();
        for (PreviewFile file : files) {
            try {
                disk.add(file);
            } catch (IOException e) {
                output.failure(file.shown(), "cannot be read: " + Printable.cause(e));
                return;
            }
        }
        PreviewEnvironment environment = new PreviewEnvironment(disk);
        SourceContext source = environment.context(settings.forReading(), this::notice);
        SourceEngine engine = SourceEngine.start(source);
        try {
            poll(engine, source, environment);
        } finally {
            ended = true; // a source that is stopped early warns of the lines that it has not sent
            engine.feed().close();
        }
        // When following, the source only warns of such a file, since it goes on trying.
        IOException unreadable = disk.lastFailure();
        if (source.settings().follows && unreadable != null) {
            output.failure(shown(), "cannot be read: " + Printable.cause(unreadable));
        } else if (source.metrics().getLogEndsLost() > 0) {
            output.failure(shown(), "not all of it is shown");
        }
        if (tolerated > 1) {
            output.warning(shown(), "errors.tolerance=all left out " + Amounts.count(tolerated, "record") + " in all");
        }
    }

    private void poll(SourceEngine engine, SourceContext source, PreviewEnvironment environment)
            throws InterruptedException {
        boolean follows = source.settings().follows;
        while (!environment.isPastAllTimeouts()) {
            List<SourceRecord> records = engine.limiter().poll();
            if (records != null) {
                for (SourceRecord record : records) {
                    if (!send(record, engine)) {
                        return;
                    }
                }
                if (follows) { // a complete file needs no time, unless it is rewritten and read again
                    environment.progressed();
                }
            } else if (!follows && isIdle(source.metrics())) {
                return;
            }
        }
        if (!follows) {
            output.failure(shown(), "it kept changing while it was read");
        }
    }

    private static boolean isIdle(SourceMetrics metrics) {
        return metrics.getScans() > 0 && metrics.getFilesWaiting() == 0 && metrics.getFilesInFlight() == 0;
    }

    /** Returns false if no more of the file is to be shown. */
    private boolean send(SourceRecord record, SourceEngine engine) {
        SourceRecord result = null;
        try {
            result = chain.apply(record);
        } catch (TransformFailure e) {
            if (OutOfMemory.isCauseOf(e)) {
                throw new IllegalStateException(e);
            }
            Header line = record.headers().lastWithName("recsep.line");
            String problem = (line == null ? "" : "at line " + line.value() + ", ") + e.getMessage();
            if (!settings.forReading().toleratesErrors) {
                output.failure(shown(), problem + ". Connect would stop the task here");
                return false;
            } else if (tolerated++ == 0) {
                output.warning(shown(), problem + ". Under errors.tolerance=all, the record is left out");
            }
        }
        if (result != null) {
            output.record(RecordJson.of(result, settings.hasTopic()));
        }
        engine.limiter().acknowledged(record, written(result));
        return !output.isFull();
    }

    /** What Connect reports of a record: where it is in a topic of one partition, or null if it was dropped. */
    private @Nullable RecordMetadata written(@Nullable SourceRecord record) {
        return record == null ? null : new RecordMetadata(new TopicPartition(record.topic(), 0), offset++, 0, 0, 0, 0);
    }

    private void notice(String kind, String name, String reason) {
        // The source repeats its cautions about the settings at each start, and a preview has shown them once.
        if (!ended && !settings.forReading().cautions.contains(reason)) {
            String path = files.stream()
                    .filter(file -> file.name().equals(name))
                    .map(PreviewFile::shown)
                    .findFirst()
                    .orElse(shown());
            output.notice(kind, path, reason);
        }
    }

    private String shown() {
        return files.get(0).shown();
    }
}
