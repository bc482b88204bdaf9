package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.follow.LogOffset.GenerationState;
import io.recsep.internal.io.BadArchiveException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the known generations, and their copies, among the files of a scan. A file that has kept its name and inode is
 * matched without being read. Any other goes to {@link FileMatch}.
 */
record RotationMatcher(
        SourceContext source, FollowedLogs logs, FolderView view, LogHandles handles, GenerationReader reader) {
    /** Returns the files that had no owner before the search, and are new, changed, or worth another look. */
    List<ScannedFile> run() {
        List<Generation> missing = new ArrayList<>();
        for (FollowedLog log : logs.all()) {
            lookBesideTarget(log);
            for (Generation generation : log.generations) {
                ScannedFile file = view.get(generation.location.name(), log);
                if (file != null && file.isUnmatched() && !generation.inodeInDoubt && generation.hasInodeOf(file)) {
                    generation.foundIn(file, source.now());
                } else {
                    generation.markOutOfSight(source.now());
                    missing.add(generation);
                }
            }
        }
        new DuplicateCheck(this).drop();
        List<ScannedFile> unmatched = view.unmatched();
        if (!unmatched.isEmpty()) {
            search(missing, unmatched);
        }
        return unmatched;
    }

    /** Tries a file against its log's generations: first the unreachable, last those in sight under a rotated name. */
    void matchToLog(RelatedFile related) {
        related.file().wasCompared = true;
        related.log().generations.stream()
                .sorted(Comparator.comparing((Generation generation) -> !generation.isUnreachable())
                        .thenComparing(generation -> generation.file != null && !generation.isLive()))
                .toList()
                .forEach(generation -> match(generation, related.file(), related));
    }

    /** Makes the generation the owner of an unmatched file, if that is its file or a copy of it. */
    void match(Generation generation, ScannedFile file, @Nullable RelatedFile related) {
        if (!file.isUnmatched()) {
            return;
        }
        try {
            new FileMatch(reader, generation, file, related).decide();
        } catch (IOException e) {
            // Leaves the file undecided, unless it is a new live file that has just been renamed or deleted. That one
            // has to become a generation, so that it is looked for.
            if (!(e instanceof NoSuchFileException
                    && file.name.equals(generation.log.key)
                    && !generation.hasInodeOf(file))) {
                file.leaveUndecided(source, generation.log, isStaleHandle(generation, e) ? new LogHandles.Paused() : e);
            }
            if (e instanceof LogHandles.Paused && generation.isUnreachable()) {
                generation.log.stability.restartWait();
            }
        }
        handles.trim(generation);
    }

    /** A comparison reads two files. If the generation's own handle has failed, the other is not to be warned of. */
    private boolean isStaleHandle(Generation generation, IOException failure) {
        return !(failure instanceof LogHandles.Paused) && generation.handle != null && !reader.recheck(generation);
    }

    /** Tries the best evidence first: the same inode, the same name, a name derived from the log's, then any file. */
    private void search(List<Generation> missing, List<ScannedFile> unmatched) {
        Map<Long, List<ScannedFile>> byInode =
                unmatched.stream().collect(Collectors.groupingBy(file -> file.stat.inode()));
        for (Generation generation : missing) {
            ScannedFile named = view.get(generation.location.name(), generation.log);
            List<ScannedFile> sameInode = byInode.getOrDefault(generation.location.inode(), List.of());
            Stream.concat(Stream.ofNullable(named), sameInode.stream())
                    .filter(file -> generation.hasInodeOf(file) && isWorthComparing(generation, file))
                    .forEach(file -> match(generation, file, view.related(file)));
        }
        for (Generation generation : missing) {
            ScannedFile named = view.get(generation.location.name(), generation.log);
            if (named != null && isWorthComparing(generation, named) && !generation.hasSuccessor()) {
                match(generation, named, null);
            }
        }
        for (RelatedFile related : view.relatedFiles(unmatched)) {
            ScannedFile plain = view.get(RotatedName.uncompressed(related.file().name), related.log());
            if (plain != null && plain.owner != null) {
                match(plain.owner, related.file(), related);
            }
            if (related.mayBeCopy()) {
                matchToLog(related);
            }
        }
        missing.removeIf(generation -> generation.file != null || generation.is(GenerationState.GONE));
        unmatched.forEach(file -> searchAnywhere(missing, file));
    }

    private void searchAnywhere(List<Generation> missing, ScannedFile file) {
        byte[] head = null;
        for (Generation generation : missing) {
            Fingerprint fingerprint = generation.fingerprint();
            if (!isWorthComparing(generation, file)
                    || generation.isOneLine()
                    || logs.get(file.name) != null
                    || (generation.handle != null && !file.selected)
                    || file.modified() < generation.location.modified() - FileMatch.TIME_SLACK_NANOS) {
                continue;
            }
            try {
                head = head != null ? head : handles.probe(file).start(0, Fingerprint.OPENING_BYTES);
            } catch (IOException e) {
                if (!(e instanceof AccessDeniedException || e instanceof BadArchiveException)) {
                    file.leaveUndecided(source, generation.log, e);
                }
                return;
            }
            if (fingerprint.origin() > 0
                    ? head.length > 0 && head[0] == 0
                    : fingerprint.matchesHead(head) && fingerprint.opening().isPrefixOf(head)) {
                match(generation, file, view.relatedElsewhere(file, generation.log));
            }
        }
    }

    private static boolean isWorthComparing(Generation generation, ScannedFile file) {
        return generation.file == null
                && file.seen
                && file.isUnmatched()
                && (file.changed || generation.log.stability.isRecentlyUnstable());
    }

    /** With a weak fingerprint any change counts: the file may have been copied, truncated and written again. */
    private boolean mayHaveRotated(FollowedLog log) {
        ScannedFile own = view.get(log.key, log);
        return log.stability.isRecentlyUnstable()
                || log.has(its ->
                        its.isLive() ? its.hasWeakFingerprint() && own != null && own.changed : its.isUnfinished());
    }

    private void lookBesideTarget(FollowedLog log) {
        if (source.settings().followsLinks && mayHaveRotated(log)) {
            try {
                view.listBesideTarget(log);
            } catch (IOException e) {
                if (!(e instanceof AccessDeniedException)) {
                    log.stability.markIncomplete();
                }
            }
        }
    }
}
