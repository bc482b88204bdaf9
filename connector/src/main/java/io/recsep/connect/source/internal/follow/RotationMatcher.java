package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.follow.LogOffset.GenerationState;
import io.recsep.internal.io.BadArchiveException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the known generations, and their copies, among the files of a scan. A file that has kept its name and inode needs
 * no look. Any other has to have a generation's {@link Fingerprint}.
 */
record RotationMatcher(
        SourceContext source, FollowedLogs logs, FolderView view, LogHandles files, GenerationReader reader) {
    /** Returns the files that are left over, and are new, changed, or worth another look. */
    List<ScannedFile> run() {
        List<Generation> sought = new ArrayList<>();
        for (FollowedLog log : logs.all()) {
            lookBesideTarget(log);
            for (Generation generation : log.generations) {
                ScannedFile file = view.get(generation.place.name(), log);
                if (file != null && file.isFree() && !generation.doubted && generation.hasInodeOf(file)) {
                    generation.foundIn(file, source.now());
                } else {
                    generation.loseSight(source.now());
                    sought.add(generation);
                }
            }
        }
        new DuplicateCheck(this).drop();
        List<ScannedFile> free = view.free();
        if (!free.isEmpty()) {
            search(sought, free);
        }
        return free;
    }

    /** Gives a file to the first generation of its log that takes it. The lost come first, and those that lie safely last. */
    void offerToLog(RotatedFile relative) {
        relative.file().wasOffered = true;
        relative.log().generations.stream()
                .sorted(Comparator.comparing((Generation generation) -> !generation.isLost())
                        .thenComparing(generation -> generation.file != null && !generation.isLive()))
                .toList()
                .forEach(generation -> offer(generation, relative.file(), relative));
    }

    /** Gives a file to a generation, if it is free and is that generation or a copy of it. */
    void offer(Generation generation, ScannedFile file, @Nullable RotatedFile relative) {
        if (!file.isFree()) {
            return;
        }
        try {
            new FileMatch(reader, generation, file, relative).decide();
        } catch (IOException e) {
            // A file that has just lost the log's name has to become a generation, so that it is looked for.
            if (!(e instanceof NoSuchFileException
                    && file.name.equals(generation.log.key)
                    && !generation.hasInodeOf(file))) {
                file.leaveUndecided(source, generation.log, isOwnFault(generation, e) ? new LogHandles.Paused() : e);
            }
            if (e instanceof LogHandles.Paused && generation.isLost()) {
                generation.log.stillness.await();
            }
        }
        files.trim(generation);
    }

    /** A comparison reads two files, and a handle that has gone stale is no reason to warn of the other. */
    private boolean isOwnFault(Generation generation, IOException failure) {
        return !(failure instanceof LogHandles.Paused) && generation.handle != null && !reader.recheck(generation);
    }

    /** The surest signs come first: the inode, the name, a name that is derived from the log's, and then any. */
    private void search(List<Generation> sought, List<ScannedFile> free) {
        Map<Long, List<ScannedFile>> byInode = new HashMap<>();
        free.forEach(file -> byInode.computeIfAbsent(file.stat.inode(), any -> new ArrayList<>())
                .add(file));
        for (Generation generation : sought) {
            ScannedFile named = view.get(generation.place.name(), generation.log);
            Stream.concat(Stream.ofNullable(named), byInode.getOrDefault(generation.place.inode(), List.of()).stream())
                    .filter(file -> generation.hasInodeOf(file) && isWorthALook(generation, file))
                    .forEach(file -> offer(generation, file, view.relative(file)));
        }
        for (Generation generation : sought) {
            ScannedFile named = view.get(generation.place.name(), generation.log);
            if (named != null && isWorthALook(generation, named) && !generation.hasSuccessor()) {
                offer(generation, named, null);
            }
        }
        for (RotatedFile relative : view.relatives(free)) {
            ScannedFile plain = view.get(RotatedName.uncompressed(relative.file().name), relative.log());
            if (plain != null && plain.owner != null) {
                offer(plain.owner, relative.file(), relative);
            }
            if (relative.mayBeCopy()) {
                offerToLog(relative);
            }
        }
        sought.removeIf(generation -> generation.file != null || generation.is(GenerationState.GONE));
        free.forEach(file -> searchAnywhere(sought, file));
    }

    private void searchAnywhere(List<Generation> sought, ScannedFile file) {
        byte[] head = null;
        for (Generation generation : sought) {
            Fingerprint print = generation.print();
            if (!isWorthALook(generation, file)
                    || generation.isOneLine()
                    || logs.get(file.name) != null
                    || (generation.handle != null && !file.selected)
                    || file.modified() < generation.place.modified() - FileMatch.TIME_SLACK_NANOS) {
                continue;
            }
            try {
                head = head != null ? head : files.probe(file).start(0, Fingerprint.OPENING_BYTES);
            } catch (IOException e) {
                if (!(e instanceof AccessDeniedException || e instanceof BadArchiveException)) {
                    file.leaveUndecided(source, generation.log, e);
                }
                return;
            }
            if (print.origin() > 0
                    ? head.length > 0 && head[0] == 0
                    : print.starts(head) && print.opening().starts(head)) {
                offer(generation, file, view.namesakeElsewhere(file, generation.log));
            }
        }
    }

    private static boolean isWorthALook(Generation generation, ScannedFile file) {
        return generation.file == null
                && file.seen
                && file.isFree()
                && (file.fresh || generation.log.stillness.isRestless());
    }

    /** A young file that has changed may have been truncated and written again, with its copy as the only sign. */
    private boolean mayHaveRotated(FollowedLog log) {
        ScannedFile own = view.get(log.key, log);
        return log.stillness.isRestless()
                || log.has(its -> its.isLive() ? its.isYoung() && own != null && own.fresh : its.isUnfinished());
    }

    private void lookBesideTarget(FollowedLog log) {
        if (source.settings().followsLinks && mayHaveRotated(log)) {
            try {
                view.lookBesideTarget(log);
            } catch (IOException e) {
                if (!(e instanceof AccessDeniedException)) {
                    log.stillness.doubt();
                }
            }
        }
    }
}
