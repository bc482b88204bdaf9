package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.GzipNames;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.follow.LogOffset.FileLocation;
import io.recsep.connect.source.internal.follow.LogOffset.GenerationState;
import io.recsep.connect.source.internal.follow.UnreadFiles.Unread;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Classifies the files of one scan that {@link RotationMatcher} could not match. Each is a new log, a log's next live
 * file, a generation that was written and rotated unseen, or nothing to send.
 */
final class LogDiscovery {
    private final SourceContext source;
    private final FollowedLogs logs;
    private final FolderView view;
    private final LogHandles handles;
    private final RotationMatcher matcher;
    private final UnreadFiles listedEarlier;
    private final Map<Long, Generation> byInode = new HashMap<>();
    private final Set<FollowedLog> withNewGeneration = new HashSet<>();
    private final List<Unread> unread = new ArrayList<>();

    LogDiscovery(RotationMatcher matcher, UnreadFiles listedEarlier) {
        this.source = matcher.source();
        this.logs = matcher.logs();
        this.view = matcher.view();
        this.handles = matcher.handles();
        this.matcher = matcher;
        this.listedEarlier = listedEarlier;
    }

    /** Returns the files that may have lines to send, and have to wait for another scan. */
    List<Unread> run(List<ScannedFile> unmatched) {
        // Files with a known log's name come first, and app.log before the app.log.1 that is named after it.
        List<ScannedFile> selected = unmatched.stream()
                .filter(file -> file.selected && file.isUnmatched())
                .sorted(Comparator.comparing((ScannedFile file) -> logs.get(file.name) == null)
                        .thenComparing(file -> file.name.length())
                        .thenComparing(file -> file.name))
                .toList();
        for (ScannedFile file : selected) {
            FollowedLog log = logs.get(file.name);
            RelatedFile related = view.related(file);
            boolean waits = related != null && related.mayBeCopy() && belongsToItsLog(related);
            if (!waits && (file.changed || (log != null && log.stability.isRecentlyUnstable()))) {
                attempt(file, log, () -> follow(file));
            }
        }
        if (logs.all().stream().anyMatch(log -> log.isNew)) {
            view.all().forEach(this::warnIfOldRotation);
            logs.all().forEach(log -> log.besideTarget.values().forEach(this::warnIfOldRotation));
        }
        List<RelatedFile> relatedFiles = view.relatedFiles(unmatched).stream()
                .filter(RelatedFile::hasRotatedName)
                .toList();
        relatedFiles.stream()
                .filter(related -> related.file().isNew)
                .forEach(related -> related.log().stability.markUnstable());
        for (RelatedFile related : relatedFiles) {
            matchIfNeeded(related);
            if (related.file().isUnmatched()) {
                attempt(related.file(), related.log(), () -> classify(related));
            }
        }
        unmatched.stream().filter(file -> file.undecided).forEach(this::handleUndecided);
        return unread;
    }

    /** If app-2.log could not be compared with app.log, it is still followed at once if it starts differently. */
    private void handleUndecided(ScannedFile file) {
        RelatedFile related = view.related(file);
        if (related != null) {
            FollowedLog log = related.log();
            log.stability.markIncomplete();
            if (related.mayBeNewLog() && !log.has(its -> its.hasInodeOf(file))) {
                attempt(file, null, () -> {
                    Fingerprint start = file.start(handles);
                    if (!log.has(its ->
                            its.isEmpty() ? its.file == null : its.fingerprint().startsLike(start))) {
                        file.undecided = false;
                        follow(file);
                    }
                });
            }
        }
        if (file.undecided) {
            noteUnread(file, related);
        }
    }

    /** Lists a file for {@link UnreadFiles}, unless it is a known one renamed, a copy, or an old rotated file. */
    private void noteUnread(ScannedFile file, @Nullable RelatedFile related) {
        boolean isUnseen = related != null && related.mayBeRotation(related.log().earliestUnseen);
        boolean isOwnLog = file.selected
                && (related == null || !related.hasRotatedName() || related.isAnotherLog() || file.wasUnmatched)
                && (source.settings().expandsGzip || !RotatedName.isArchive(file.name))
                && !source.isTooOld(file.stat);
        if ((isUnseen || isOwnLog)
                && file.stat.size() > file.skippedSize
                && !file.wasCopy
                && !isKnownByInode(file, related)
                && (related == null || !holdsNothingNew(file, related.log()))) {
            unread.add(new Unread(file, isUnseen ? related : null, source.now()));
        }
    }

    /** An unreachable generation's inode may have been reused by another log, so then the name has to fit too. */
    private boolean isKnownByInode(ScannedFile file, @Nullable RelatedFile related) {
        Generation known = generationWithInodeOf(file);
        return known != null
                && known.isUnfinished()
                && (!known.isUnreachable()
                        || file.name.equals(known.log.key)
                        || (related != null && related.log().equals(known.log) && related.hasRotatedName()));
    }

    /** Tells whether a file that is named after a log is a copy, or has a rotated name. */
    private boolean belongsToItsLog(RelatedFile related) {
        matchIfNeeded(related);
        return related.hasRotatedName() || !related.file().isUnmatched();
    }

    /** Matches a file that {@link RotationMatcher} passed over, or whose log has got a generation since then. */
    private void matchIfNeeded(RelatedFile related) {
        if (withNewGeneration.contains(related.log()) || (!related.file().wasCompared && related.mayBeCopy())) {
            matcher.matchToLog(related);
        }
    }

    private interface IoAction {
        void run() throws IOException;
    }

    private void attempt(ScannedFile file, @Nullable FollowedLog log, IoAction step) {
        try {
            step.run();
        } catch (IOException e) {
            file.leaveUndecided(source, log, e);
            if (log != null && e instanceof LogHandles.Paused) {
                log.stability.restartWait();
            }
        }
    }

    /**
     * Warns once if a log with no offset already has rotated files, which are not sent under its key. Their lines may
     * never have been sent: after a crash, or if the log was created and rotated while no task ran.
     */
    private void warnIfOldRotation(ScannedFile file) {
        RelatedFile related = file.stat.size() == 0 || file.skippedSize > 0 ? null : view.related(file);
        if (related == null
                || !related.log().isNew
                || !related.hasRotatedName()
                || related.log().has(its -> its.hasInodeOf(file))) {
            return;
        }
        FollowedLog log = related.log();
        matcher.matchToLog(related);
        if (file.owner == null ? file.modified() < log.earliestUnseen : !file.owner.log.equals(log)) {
            if (log.newestOldFile == 0) {
                String message = "has no offset yet, so " + Printable.quoted(file.name)
                        + " and any other file that it was rotated to earlier is not sent under its key";
                source.warn(log.key, message);
            }
            log.newestOldFile = Math.max(log.newestOldFile, file.modified());
        }
    }

    /** A file with a rotated name is a generation that no scan saw live, an old rotated file, or independent. */
    private void classify(RelatedFile related) throws IOException {
        ScannedFile file = related.file();
        FollowedLog log = related.log();
        if (RotatedName.isUnreadable(file.name)) {
            if (!related.mayFollowRotation() || !related.mayBeUnseenGeneration() || holdsNothingNew(file, log)) {
                return;
            } else if (!log.stability.awaitsStableScan()) {
                reportUnreadable(related);
            } else {
                noteUnread(file, related);
            }
            return;
        }
        for (Generation known : log.generations) {
            if (mayHaveBecome(known, file)) {
                log.generations.remove(known);
                break;
            }
        }
        if (!related.followsRotation() || !related.mayBeUnseenGeneration()) {
            decideIfIndependent(related);
        } else if (!holdsNothingNew(file, log) && !isHeaderOfAnother(file, log) && hasContent(file)) {
            addUnseen(related, file.start(handles));
        }
    }

    /** Tells whether the archive may be that of a generation that went away before any of its text was read. */
    private boolean mayHaveBecome(Generation known, ScannedFile archive) throws IOException {
        return RotatedName.isArchive(archive.name)
                && known.isEmpty()
                && known.isUnreachable()
                && known.isUnfinished()
                && archive.modified() >= known.location.modified()
                && (known.size <= 0 || archive.modified() >= known.log.earliestUnseen)
                && (!known.hadBytes() || handles.probe(archive).read(0, 1).length > 0);
    }

    /** A file that two scans could not match is independent of the log, unless it is an old rotated file of it. */
    private void decideIfIndependent(RelatedFile related) throws IOException {
        ScannedFile file = related.file();
        FollowedLog log = related.log();
        if (file.wasCopy
                || (file.modified() <= log.forgottenUpTo && !related.isAnotherLog())
                || (!file.selected && file.modified() < log.earliestUnseen)
                || !hasContent(file)) {
            return;
        }
        Fingerprint start = file.start(handles);
        if (log.has(known -> known.mayBeMissingIn(start))) {
            return; // it may be the missing generation, so it waits for the warning of that loss
        } else if (!file.wasUnmatched) {
            file.wasUnmatched = true;
            log.stability.markUnstable(); // it may be a copy that has changed since the comparison
        } else if (!log.stability.isUnstable() || (!log.stability.awaitsStableScan() && !file.changed)) {
            file.isIndependent = true;
            if (file.selected) {
                follow(file);
            }
            return;
        }
        noteUnread(file, related);
    }

    /**
     * An archive is still being made while its original is there. One whose name has a date before the oldest
     * generation's is of an old file, though the compression has given it a new time.
     */
    private boolean holdsNothingNew(ScannedFile archive, FollowedLog log) {
        // After a restart, those that have no record come last in the list, however old they are.
        boolean knowsOldest =
                !log.generations.isEmpty() && !log.has(its -> its.awaitsFirstRecord() && its.isUnreachable());
        Generation oldest = knowsOldest ? log.generations.get(0) : null;
        return RotatedName.isArchive(archive.name)
                && (view.get(RotatedName.uncompressed(archive.name), log) != null
                        || (oldest != null
                                && oldest.hasSentSecondLine()
                                && RotatedName.isDatedBefore(archive.name, oldest.location.name())));
    }

    /** A copy of just a header would otherwise be added, and dropped by {@link DuplicateCheck}, at every scan. */
    private boolean isHeaderOfAnother(ScannedFile file, FollowedLog log) throws IOException {
        if (!file.wasCopy || file.start(handles).hasOpening()) {
            return false;
        }
        Fingerprint.HashedSpan line = file.start(handles).firstLine();
        return log.has(known -> known.fingerprint().firstLine().equals(line));
    }

    /** False for a copy or an archive that has only just been begun, and has no bytes to be recognised by. */
    private boolean hasContent(ScannedFile file) throws IOException {
        return (file.stat.size() > 1 || !RotatedName.isArchive(file.name))
                && !file.start(handles).equals(Fingerprint.EMPTY);
    }

    /** Warns of an archive that is not gzip, unless it may be of a generation that is read or warned of anyway. */
    private void reportUnreadable(RelatedFile related) {
        FollowedLog log = related.log();
        related.file().isIndependent = true;
        if (!log.has(known -> known.isUnfinished() && known.file == null)) {
            String cause = "it was rotated to " + Printable.quoted(related.file().name)
                    + " before it was read, and only gzip can be expanded";
            source.metrics().lost(log.key, cause);
        }
    }

    private void addUnseen(RelatedFile related, Fingerprint start) {
        FollowedLog log = related.log();
        int index = log.generations.size();
        while (index > 0 && comesAfter(log.generations.get(index - 1), related)) {
            index--;
        }
        add(log, index, related.file(), start);
    }

    private static boolean comesAfter(Generation known, RelatedFile related) {
        ScannedFile file = related.file();
        // The kubelet gives an archive the time of its compression, so a date in the name outranks the file's time.
        return known.sent == null
                && ((known.isLive() && !related.isNextToBeLinked())
                        || RotatedName.isDatedBefore(file.name, known.location.name())
                        || (!RotatedName.isDatedBefore(known.location.name(), file.name)
                                && known.location.modified() > file.modified()));
    }

    /** Makes the file the live generation of the log of its name, and creates that log if there is none. */
    private void follow(ScannedFile file) throws IOException {
        Generation sameInode = generationWithInodeOf(file);
        if (sameInode != null && sameInode.file != null) { // a link, or a rename while the scan ran
            matcher.match(sameInode, file, null);
        }
        if (!file.isUnmatched() || (file.stat.size() < 2 && RotatedName.isArchive(file.name))) {
            return;
        } else if (file.skippedSize == 0 && logs.get(file.name) == null && source.isTooOld(file.stat)) {
            if (file.isFirstWarning()) {
                source.nameWarnings().tooOld(file.name);
            }
            return;
        }
        boolean gzip = RotatedName.isArchive(file.name) && handles.probe(file).isGzip();
        if (gzip && !source.settings().expandsGzip) {
            if (file.isFirstWarning()) {
                source.metrics().skipped(file.name, GenerationReader.IS_GZIP);
            }
            return;
        }
        String key = gzip ? GzipNames.withoutSuffix(file.name) : file.name;
        FollowedLog known = logs.get(key);
        FollowedLog log = known != null ? known : logs.add(key, listedEarlier.startOfLog(file));
        log.noteRotation();
        add(log, log.generations.size(), file, Fingerprint.EMPTY);
        if (source.settings().followsLinks) {
            view.resolveLink(log); // now, since the link may dangle after a rotation
        }
    }

    private void add(FollowedLog log, int index, ScannedFile file, Fingerprint start) {
        FileLocation location =
                new FileLocation(file.name, file.stat.inode(), file.modified(), GenerationState.OPEN, 0);
        Generation generation = new Generation(log, location, Math.max(log.earliestUnseen, file.modified()));
        log.generations.add(index, generation);
        generation.foundIn(file, source.now());
        noteInode(generation);
        withNewGeneration.add(log);
        generation.preview = start;
        generation.isGuessed = generation.isLive()
                ? log.has(known -> known.file == null && known.location.modified() == file.modified())
                : !start.equals(Fingerprint.EMPTY);
        generation.skippedSize = file.skippedSize;
        file.skippedSize = 0;
        try {
            // Opens and fingerprints the file now, since it may be gone or truncated by its turn to be read.
            LogFile own = matcher.reader().open(generation);
            generation.preview =
                    own != null && generation.isEmpty() ? own.fingerprint(own.origin(), file.stat.size()) : start;
        } catch (IOException e) {
            // The reader tries again, and reports a failure.
        }
        handles.trim(generation);
    }

    private @Nullable Generation generationWithInodeOf(ScannedFile file) {
        if (byInode.isEmpty()) {
            logs.all().forEach(log -> log.generations.forEach(this::noteInode));
        }
        Generation generation = byInode.get(file.stat.inode());
        return generation != null && generation.hasInodeOf(file) ? generation : null;
    }

    /** Inodes are reused, so a generation that is in sight wins over one that had the same inode earlier. */
    private void noteInode(Generation generation) {
        byInode.merge(generation.location.inode(), generation, (old, next) -> next.file != null ? next : old);
    }
}
