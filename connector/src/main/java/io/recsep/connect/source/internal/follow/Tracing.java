package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.internal.text.Printable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;

/**
 * Finds each known generation in a scan. Names and inodes only say where to look first; a file is a generation if it has
 * the generation's {@link Fingerprint}.
 */
final class Tracing {
    /** File systems round times, so a copy can seem this much older than its original. */
    private static final long TIME_SLACK_NANOS = 2_000_000_000L;

    private final SourceContext source;
    private final Logs logs;
    private final ScanView view;
    private final long scan;
    private final Set<Log> unsure = new HashSet<>();

    Tracing(SourceContext source, Logs logs, ScanView view, long scan) {
        this.source = source;
        this.logs = logs;
        this.view = view;
        this.scan = scan;
    }

    /** Returns the logs that a read error kept from being traced. Nothing may be concluded about them. */
    Set<Log> run() {
        List<Generation> sought = new ArrayList<>();
        for (Generation generation : logs.generations()) {
            if (isVague(generation) && hasChanged(generation)) {
                generation.log.generations.remove(generation); // and is discovered anew
            } else if (generation.isLost() || !isInPlace(generation)) {
                sought.add(generation);
            }
        }
        if (sought.isEmpty()) {
            return unsure;
        }
        // The more of a generation is known, the less likely it is to take another's file.
        sought.sort(Comparator.comparingLong(generation -> -generation.print.end()));
        List<Sighting> all = view.unclaimed().stream()
                .sorted(Comparator.comparing(Sighting::name)) // a file comes before its gzip
                .toList();
        List<Sighting> fresh = all.stream().filter(view::isFresh).toList();
        search(sought, all, fresh, this::mayBeRenamed, false);
        search(sought, all, fresh, Tracing::hasSameName, false);
        search(sought, all, fresh, this::mayContinue, false);
        search(sought, all, fresh, this::mayBeShortCopy, true);
        for (Generation generation : sought) {
            if (!generation.isLost() && !unsure.contains(generation.log)) {
                generation.lostMillis = source.now();
                generation.log.rotatedScan = scan;
            }
        }
        return unsure;
    }

    /** It is known only by a part of its first line, with which its successor may well start too. */
    private static boolean isVague(Generation generation) {
        int length = generation.print.head().length();
        return generation.sent == null
                && !generation.binary
                && length < Probe.HEAD_BYTES
                && length == generation.print.firstLine().length();
    }

    private boolean hasChanged(Generation generation) {
        Sighting now = view.get(generation.place.name());
        return now == null || generation.file == null || !now.stat().equals(generation.file.stat());
    }

    private boolean isInPlace(Generation generation) {
        Sighting file = view.get(generation.place.name());
        Sighting before = generation.file;
        generation.file = null;
        if (file == null || view.isClaimed(file.name()) || !hasSameInode(generation, file)) {
            return false;
        } else if (before != null && before.stat().equals(file.stat())) {
            generation.file = before;
            view.claim(file.name());
            return true;
        }
        return tryFile(generation, file, false);
    }

    private void search(
            List<Generation> sought,
            List<Sighting> all,
            List<Sighting> fresh,
            BiPredicate<Generation, Sighting> plausible,
            boolean shortCopy) {
        sought.removeIf(generation -> (generation.isLost() ? fresh : all)
                .stream()
                        .filter(file -> !view.isClaimed(file.name()) && plausible.test(generation, file))
                        .anyMatch(file -> tryFile(generation, file, shortCopy)));
    }

    private boolean tryFile(Generation generation, Sighting file, boolean shortCopy) {
        try {
            if (!view.test(
                    file,
                    generation.print.origin(),
                    shortCopy ? generation.print::outruns : generation.print::matches)) {
                return false;
            }
        } catch (IOException e) {
            if (hasSameName(generation, file)
                    || hasSameInode(generation, file)
                    || !(e instanceof AccessDeniedException)) {
                unsure.add(generation.log);
                view.leaveUndecided(file);
                FollowFeed.failed(source, generation, e);
            }
            return false;
        }
        if (!hasSameName(generation, file)) {
            generation.log.rotatedScan = scan;
            if (!generation.isRotated()) {
                source.metrics().done(generation.log.key, "rotated to " + Printable.of(file.name()));
            }
        }
        generation.bind(file, source.now());
        view.claim(file.name());
        return true;
    }

    private static boolean hasSameInode(Generation generation, Sighting file) {
        return generation.place.inode() == file.stat().inode()
                && (file.stat().inode() != 0 || hasSameName(generation, file));
    }

    private static boolean hasSameName(Generation generation, Sighting file) {
        return generation.place.name().equals(file.name());
    }

    /** The inode of a file that was deleted soon goes to another. */
    private boolean mayBeRenamed(Generation generation, Sighting file) {
        return hasSameInode(generation, file)
                && (!generation.givenUp || hasSameName(generation, file) || mayContinue(generation, file));
    }

    /** A header line is no proof that two files are one, so a generation that is so short needs a telling name too. */
    private boolean mayContinue(Generation generation, Sighting file) {
        if (file.stat().modifiedNanos() < generation.place.modifiedNanos() - TIME_SLACK_NANOS
                || file.name().equals(generation.log.key)) {
            return false;
        }
        return generation.print.end() - generation.print.origin() >= Probe.HEAD_BYTES
                || isNamedAfter(generation.log, file);
    }

    /**
     * Lines can be written and sent between the copy and the truncation, and a caching mount can show an old size. Such
     * a file is no newer than what was read.
     */
    private boolean mayBeShortCopy(Generation generation, Sighting file) {
        return file.stat().modifiedNanos() <= generation.place.modifiedNanos()
                && (hasSameName(generation, file) || isNamedAfter(generation.log, file));
    }

    /** In the log's own folder, or in one that has no log of that name. */
    private boolean isNamedAfter(Log log, Sighting file) {
        String namesake = Sighting.folderOf(file.name())
                + log.key.substring(Sighting.folderOf(log.key).length());
        return (namesake.equals(log.key) || logs.get(namesake) == null)
                && file.namesakes().contains(namesake);
    }
}
