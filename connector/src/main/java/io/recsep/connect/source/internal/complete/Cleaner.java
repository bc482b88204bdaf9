package io.recsep.connect.source.internal.complete;

import io.recsep.connect.common.task.Backoff;
import io.recsep.connect.source.internal.OffsetLookup;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.complete.CleanupJob.Callbacks;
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

/**
 * Takes files out of the input folder. It starts a {@link CleanupJob} for each file that was sent, and for each that a
 * crash or a failure left under its {@link CleanupName} (K5). It also moves unreadable files to {@code error.path}.
 */
final class Cleaner {
    private static final long UNDER_WAY = Long.MAX_VALUE;

    /** Longer than another connector's cleanup usually takes. */
    private static final long WARN_AFTER_MILLIS = 60_000;

    private static final int MAX_WARNINGS_TRACKED = 10_000;

    private final SourceContext source;
    private final InputFiles files;
    private final SizeTieredQueue jobs;
    private final OffsetLookup lookup;

    /** For each file that was found under a cleanup name, the earliest time of the next try. */
    private final Map<CleanupName, Long> recoveries = new HashMap<>();

    /** For each file under a cleanup name that this connector may not finish, when to warn of it. */
    private final Map<CleanupName, Long> warnAtMillis = new LinkedHashMap<>();

    Cleaner(SourceContext source, InputFiles files, SizeTieredQueue jobs, OffsetLookup lookup) {
        this.lookup = lookup;
        this.source = source;
        this.files = files;
        this.jobs = jobs;
    }

    /** Queues the cleanup of a file. Kafka holds the version with this hash, and its final offset is stored. */
    void cleanUp(InputFile file, long hash) {
        file.startCleanup();
        Callbacks callbacks = new Callbacks(
                () -> files.remove(file),
                file::cleanupFoundChange,
                cause -> file.cleanupFailed(cause, isGone(file.path(), cause)));
        jobs.add(file.name, file.attributes(), () -> {
            CleanupName cleanupName = CleanupName.of(source, file.name, hash, file.attributes());
            return new CleanupJob(source, cleanupName, file.path(), file.path(), file.attributes(), callbacks);
        });
    }

    /** Finishes the cleanup of a file that a scan has found under a cleanup name, if it is this connector's. */
    void recover(CleanupName cleanupName, Path path, Stat stat) {
        String name = cleanupName.name();
        InputFile file = files.get(name);
        Long notBefore = recoveries.get(cleanupName);
        if ((file != null && file.state() == InputState.CLEANING) || (notBefore != null && source.now() < notBefore)) {
            return;
        }
        if (notBefore == null && !mayFinish(cleanupName)) {
            warnIfAbandoned(cleanupName, path);
            return;
        }
        recoveries.put(cleanupName, UNDER_WAY);
        Runnable ended = () -> recoveries.remove(cleanupName);
        Callbacks callbacks = new Callbacks(ended, ended, cause -> {
            if (isGone(path, cause)) {
                ended.run();
                return;
            } else if (notBefore == null) {
                source.warn(name, "was sent, and waits for its cleanup as " + path + ": " + Printable.cause(cause));
            }
            recoveries.put(cleanupName, source.now() + Backoff.millisAfter(Integer.MAX_VALUE));
        });
        FileAttributes found = FileAttributes.of(stat);
        jobs.add(name, found, () -> new CleanupJob(source, cleanupName, source.resolve(name), path, found, callbacks));
    }

    /** Moves a file that cannot be read to the error folder. */
    void moveToErrorFolder(InputFile file, Path errorFolder, String reason) {
        try {
            Stat stat = source.stat(file.path());
            if (stat == null || !FileAttributes.of(stat).equals(file.attributes())) {
                file.settleAgain();
                return;
            }
            Path moved = FileMover.run(source, file.path(), FileNames.resolve(errorFolder, file.name));
            source.metrics().rejected(file.name, reason + ". It was moved to " + moved);
            files.remove(file);
            removeMarker(source, file.name, errorFolder);
        } catch (IOException e) {
            if (file.state() != InputState.MISSING) {
                source.metrics()
                        .rejected(file.name, reason + ". It cannot be moved to error.path: " + Printable.cause(e));
                file.leaveAlone();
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

    /** A cleanup name from release 1.0.0 names no connector. Then this connector's offset must have the same hash. */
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
            String reason = "waits for its cleanup as " + path + ", where another connector, or this one under other"
                    + " settings, left it after sending it. Delete it, or give it its name back to have it sent";
            source.warn(cleanupName.name(), reason);
        }
        if (warnAtMillis.size() > MAX_WARNINGS_TRACKED) {
            warnAtMillis.remove(warnAtMillis.keySet().iterator().next());
        }
    }

    private boolean isGone(Path path, IOException failure) {
        try {
            return failure instanceof NoSuchFileException && source.disk().stat(path) == null;
        } catch (IOException e) {
            return false;
        }
    }
}
