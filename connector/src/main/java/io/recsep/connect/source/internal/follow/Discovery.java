package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.GzipNames;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.internal.io.BadArchiveException;
import io.recsep.internal.io.Stat;
import io.recsep.internal.text.Printable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes generations of the files in a scan that {@link Tracing} did not account for. */
final class Discovery {
    /** A rotation takes several renames, and a scan can fall between them. */
    static final int SCANS_PER_ROTATION = 2;

    /** A larger file of nothing but zeros is looked at again only when its size or times change. */
    private static final long MAX_WATCHED_ZEROS = 1 << 20;

    private final SourceContext source;
    private final Logs logs;
    private final ScanView view;
    private final long scan;
    private final Set<Log> unsure;
    private final Set<String> unreadable;
    private final Map<Long, Generation> byInode = new HashMap<>();

    /** @param unreadable the names that have been reported, from scan to scan */
    Discovery(SourceContext source, Logs logs, ScanView view, long scan, Set<Log> unsure, Set<String> unreadable) {
        this.source = source;
        this.logs = logs;
        this.view = view;
        this.scan = scan;
        this.unsure = unsure;
        this.unreadable = unreadable;
    }

    void run() {
        logs.all().forEach(this::noteRotation);
        List<Sighting> files = new ArrayList<>(view.unclaimed());
        files.removeIf(file -> !view.isFresh(file));
        if (!files.isEmpty()) {
            logs.generations().forEach(generation -> byInode.put(generation.place.inode(), generation));
        }
        // Oldest first. Where times are equal, app.log.2 comes before app.log.1, and that before app.log.
        files.sort(Comparator.comparingLong((Sighting file) -> file.stat().modifiedNanos())
                .thenComparing(file -> GzipNames.withoutSuffix(file.name()), Comparator.reverseOrder())
                .thenComparing(Sighting::name));
        files.forEach(this::examine);
        unreadable.removeIf(name -> view.get(name) == null || view.isClaimed(name));
        logs.all().forEach(this::raiseWatermark);
    }

    /** A log with no generation at its path may have been written and rotated between two scans. */
    private void noteRotation(Log log) {
        Sighting file = view.get(log.key);
        Stat stat = file == null ? null : file.stat();
        if (unsure.contains(log) || (!view.isClaimed(log.key) && !Objects.equals(stat, log.stat))) {
            log.rotatedScan = scan;
        }
        log.stat = stat;
    }

    private void raiseWatermark(Log log) {
        if (!log.generations.isEmpty() && (!isRotating(log) || log.watermarkNanos == Long.MAX_VALUE)) {
            log.watermarkNanos =
                    log.generations.get(log.generations.size() - 1).place.modifiedNanos();
        }
    }

    private boolean isRotating(Log log) {
        return log.rotatedScan > scan - SCANS_PER_ROTATION;
    }

    private void examine(Sighting file) {
        Log missed = missedGenerationOf(file);
        if (missed == null && !file.wanted()) {
            return;
        }
        try {
            Probe probe = view.probe(file, 0);
            if (mayBeKnown(file, probe)) {
                view.leaveUndecided(file);
                if (missed != null && unsure.contains(missed)) {
                    missed.rotatedScan = scan;
                }
            } else if (hasMoved(file) || (missed != null && mayBeJustLost(missed, probe))) {
                postpone(file, missed);
            } else if (missed != null) {
                add(missed, file, probe);
            } else if (probe.gzip && !source.settings().expandsGzip) {
                source.metrics().skipped(file.name(), "it is gzip; file.compression=auto reads it");
            } else {
                String key = probe.gzip ? GzipNames.withoutSuffix(file.name()) : file.name();
                Log log = logs.getOrAdd(key);
                log.stat = key.equals(file.name()) ? file.stat() : log.stat;
                log.watermarkNanos = Math.min(log.watermarkNanos, file.stat().modifiedNanos());
                add(log, file, probe);
            }
        } catch (NoSuchFileException e) {
            postpone(file, missed);
        } catch (IOException e) {
            if (!(e instanceof BadArchiveException)) {
                view.leaveUndecided(file);
            }
            if (missed != null) {
                missed.rotatedScan = scan;
            }
            if (!(e instanceof BadArchiveException || e instanceof AccessDeniedException)) {
                postpone(file, missed);
            }
            if (unreadable.add(file.name())) {
                source.metrics().warning(file.name(), "cannot be read: " + Printable.cause(e) + ". It is tried again");
            }
        }
    }

    /** The log's later files wait too, since an older generation is not looked for once a newer one has been sent. */
    private void postpone(Sighting file, @Nullable Log missed) {
        view.leaveUndecided(file);
        if (missed != null) {
            missed.rotatedScan = scan;
            unsure.add(missed);
        }
    }

    /** A stale size can hide the end of a generation's copy, which must not pass for another generation meanwhile. */
    private boolean mayBeJustLost(Log log, Probe probe) {
        return log.generations.stream()
                .anyMatch(generation -> generation.isLost()
                        && source.now() - generation.lostMillis < ZeroHold.WAIT_MILLIS
                        && generation.print.headMatches(probe));
    }

    /** The file was rotated since the scan, so what was read of it may be from before or from after. */
    private boolean hasMoved(Sighting file) throws IOException {
        Stat stat = source.stat(file.path());
        return stat == null
                || stat.inode() != file.stat().inode()
                || stat.size() < file.stat().size();
    }

    /** Returns the log that was written and rotated to this name without a scan seeing it, if there is one. */
    private @Nullable Log missedGenerationOf(Sighting file) {
        for (String key : file.rotatedFrom()) {
            Log log = logs.get(key);
            // An app-2.log that was there before the rotation is another log, whatever its name suggests.
            boolean neighbour = !file.name().startsWith(key) && view.wasThereBefore(file);
            if (log != null && !neighbour && isRotating(log) && file.stat().modifiedNanos() >= log.watermarkNanos) {
                return log;
            }
        }
        return null;
    }

    /** Tells whether the file is a copy of a generation, or is one that moved while the scan was under way. */
    private boolean mayBeKnown(Sighting file, Probe probe) throws IOException {
        Generation sameInode =
                file.stat().inode() == 0 ? null : byInode.get(file.stat().inode());
        if (sameInode != null
                && sameInode.file != null
                && sameInode.print.matches(probe)
                && sameInode.file.stat().inode() == file.stat().inode()) {
            return true;
        }
        Log own = logs.get(file.name());
        if (own != null && unsure.contains(own)) {
            return true;
        }
        for (String key : file.namesakes()) {
            Log log = logs.get(key);
            if (log != null && (unsure.contains(log) || holdsAGenerationOf(log, probe))) {
                return true;
            }
        }
        return false;
    }

    private boolean holdsAGenerationOf(Log log, Probe probe) throws IOException {
        for (Generation generation : log.generations) {
            Sighting bound = generation.file;
            Fingerprint print = generation.print;
            if (bound != null) {
                // A new probe, since the scan's own may be from before a truncation.
                Probe original = new Probe(source.disk(), bound.path(), print.origin());
                if (probe.isCopyOf(original)
                        || !(print.matches(original) || print.outruns(original))
                        || hasMoved(bound)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** A scan that raced with a rotation can miss a file, and the next one finds it after its successor. */
    private static boolean comesAfter(Generation known, Generation found) {
        return known.sent == null
                && found.isRotated()
                && (!known.isRotated() || known.place.modifiedNanos() > found.place.modifiedNanos())
                && !known.isLost();
    }

    private void add(Log log, Sighting file, Probe probe) {
        Fingerprint print = Fingerprint.of(probe);
        if (print.head().length() == 0) {
            if (probe.length > 0
                    && probe.length <= MAX_WATCHED_ZEROS) { // zeros, which can turn into text with no change of size
                view.leaveUndecided(file);
            }
            return;
        }
        Generation generation = new Generation(
                log,
                print,
                new GenerationOffset.Place(
                        file.name(), file.stat().inode(), file.stat().modifiedNanos()));
        generation.bind(file, source.now());
        if (probe.origin > 0) {
            generation.dueMillis += ZeroHold.WAIT_MILLIS;
        }
        int index = log.generations.size();
        while (index > 0 && comesAfter(log.generations.get(index - 1), generation)) {
            index--;
        }
        log.generations.add(index, generation);
        view.claim(file.name());
    }
}
