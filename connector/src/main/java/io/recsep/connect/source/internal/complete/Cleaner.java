package io.recsep.connect.source.internal.complete;

import io.recsep.connect.common.task.Backoff;
import io.recsep.connect.source.internal.OffsetLookup;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.complete.InputFile.InputState;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Stat;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Starts the jobs that take files out of the input folder, and finishes those that a crash or a failure cut short. */
final class Cleaner {
    private static final long UNDER_WAY = Long.MAX_VALUE;

    /** Longer than another connector usually keeps a file hidden. */
    private static final long WARN_AFTER_MILLIS = 60_000;

    private static final int MAX_WARNINGS_TRACKED = 10_000;

    private final SourceContext source;
    private final InputFiles files;
    private final SizeTieredQueue jobs;
    private final OffsetLookup lookup;

    /** When each file that was found under a hidden name may be tried again. */
    private final Map<CleanupName, Long> recoveries = new HashMap<>();

    /** When to speak of each hidden file that is not this connector's to finish. */
    private final Map<CleanupName, Long> warnAtMillis = new LinkedHashMap<>();

    Cleaner(SourceContext source, InputFiles files, SizeTieredQueue jobs, OffsetLookup lookup) {
        this.lookup = lookup;
        this.source = source;
        this.files = files;
        this.jobs = jobs;
    }

    /** Kafka holds the version with this hash, and its final offset is stored. */
    void cleanUp(InputFile file, long hash) {
        files.move(file, InputState.CLEANING);
        jobs.add(file.name, file.attributes, () -> {
            Path path = file.path(source);
            return new CleanupJob(
                    source,
                    CleanupName.of(source, file.name, hash, file.attributes),
                    path,
                    path,
                    file.attributes,
                    listenerFor(file));
        });
    }

    /** A scan has found a file under its hidden name. */
    void recover(CleanupName cleanupName, Path path, Stat stat) {
        InputFile file = files.get(cleanupName.name());
        Long notBefore = recoveries.get(cleanupName);
        if ((file != null && file.state == InputState.CLEANING) || (notBefore != null && source.now() < notBefore)) {
            return;
        }
        if (notBefore == null && !mayFinish(cleanupName)) {
            warnIfAbandoned(cleanupName, path);
            return;
        }
        recoveries.put(cleanupName, UNDER_WAY);
        CleanupJob.CleanupListener listener = new CleanupJob.CleanupListener() {
            @Override
            public void removed() {
                recoveries.remove(cleanupName);
            }

            @Override
            public void differs() {
                recoveries.remove(cleanupName);
            }

            @Override
            public void failed(IOException cause) {
                if (cause instanceof NoSuchFileException && isGone(path)) {
                    recoveries.remove(cleanupName);
                    return;
                } else if (notBefore == null) {
                    source.metrics()
                            .warning(
                                    cleanupName.name(),
                                    "was sent, and waits for its cleanup as " + path + ": " + Printable.cause(cause));
                }
                recoveries.put(cleanupName, source.now() + Backoff.millisAfter(Integer.MAX_VALUE));
            }
        };
        FileAttributes attributes = FileAttributes.of(stat);
        jobs.add(
                cleanupName.name(),
                attributes,
                () -> new CleanupJob(
                        source, cleanupName, source.resolve(cleanupName.name()), path, attributes, listener));
    }

    /** Moves a file that cannot be read to the error folder. */
    void moveToErrorFolder(InputFile file, Path errorFolder, String reason) {
        try {
            Stat stat = source.stat(file.path(source));
            if (stat == null || !FileAttributes.of(stat).equals(file.attributes)) {
                files.move(file, InputState.SETTLING);
                return;
            }
            Path moved = FileMover.run(source, file.path(source), FileNames.resolve(errorFolder, file.name));
            source.metrics().rejected(file.name, reason + ". It was moved to " + moved);
            files.remove(file);
            removeMarker(source, file.name, errorFolder);
        } catch (IOException e) {
            if (file.state != InputState.MISSING) {
                source.metrics()
                        .rejected(file.name, reason + ". It cannot be moved to error.path: " + Printable.cause(e));
                files.move(file, InputState.IDLE);
            }
        }
    }

    /** Moves a file's ready marker to a folder, or deletes it if there is no folder. */
    static void removeMarker(SourceContext source, String name, @Nullable Path folder) throws IOException {
        String marker = name + source.settings().readySuffix.orElse("");
        if (marker.equals(name) || source.disk().stat(source.resolve(marker)) == null) {
            return;
        } else if (folder == null) {
            source.disk().delete(source.resolve(marker));
        } else {
            FileMover.run(source, source.resolve(marker), FileNames.resolve(folder, marker));
        }
    }

    /** Release 1.0.0 did not sign its hidden names, so there the connector's own offset has to vouch for the file. */
    private boolean mayFinish(CleanupName cleanupName) {
        SourceSettings settings = source.settings();
        if (!settings.cleansUp() || !settings.selects(cleanupName.name())) {
            return false;
        } else if (!cleanupName.connector().isEmpty()) {
            return cleanupName.belongsTo(settings);
        }
        FileOffset stored = FileOffset.lookUp(lookup, List.of(cleanupName.name()))
                .orElse(Map.of())
                .get(cleanupName.name());
        return stored != null && stored.version().contents().hash() == cleanupName.hash();
    }

    private void warnIfAbandoned(CleanupName cleanupName, Path path) {
        if (!cleanupName.belongsTo(source.settings()) && !source.settings().selects(cleanupName.name())) {
            return;
        }
        long dueMillis = warnAtMillis.computeIfAbsent(cleanupName, first -> source.now() + WARN_AFTER_MILLIS);
        if (source.now() >= dueMillis) {
            warnAtMillis.put(cleanupName, Long.MAX_VALUE);
            source.metrics()
                    .warning(
                            cleanupName.name(),
                            "waits for its cleanup as " + path + ", where another connector, or this"
                                    + " one under other settings, left it after sending it. Delete it, or give it its name back to have it sent");
        }
        if (warnAtMillis.size() > MAX_WARNINGS_TRACKED) {
            warnAtMillis.remove(warnAtMillis.keySet().iterator().next());
        }
    }

    private CleanupJob.CleanupListener listenerFor(InputFile file) {
        return new CleanupJob.CleanupListener() {
            @Override
            public void removed() {
                files.remove(file);
            }

            @Override
            public void differs() {
                file.needsRehash = true;
                files.move(file, InputState.SETTLING);
            }

            @Override
            public void failed(IOException cause) {
                file.mayHaveBeenRemoved = true;
                if (cause instanceof NoSuchFileException && isGone(file.path(source))) {
                    files.move(file, InputState.MISSING);
                } else {
                    files.retryLater(file, "cleaned up, though Kafka holds it", cause);
                }
            }
        };
    }

    private boolean isGone(Path path) {
        try {
            return source.disk().stat(path) == null;
        } catch (IOException e) {
            return false;
        }
    }
}
