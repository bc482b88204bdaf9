package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.GzipNames;
import io.recsep.connect.source.internal.SourceContext;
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

/** Makes logs and generations of the files that {@link RotationMatcher} has left over in one scan. */
final class LogDiscovery {
    private final SourceContext source;
    private final FollowedLogs logs;
    private final FolderView view;
    private final LogHandles files;
    private final RotationMatcher tracing;
    private final Map<Long, Generation> byInode = new HashMap<>();
    private final Set<FollowedLog> grown = new HashSet<>();
    private final List<Unread> unread = new ArrayList<>();

    LogDiscovery(RotationMatcher tracing) {
        this.source = tracing.source();
        this.logs = tracing.logs();
        this.view = tracing.view();
        this.files = tracing.files();
        this.tracing = tracing;
    }

    /** Returns the files that may have lines to send, and have to wait for another scan. */
    List<Unread> run(List<ScannedFile> leftOver) {
        // A log's own name comes first, and app.log before the app.log.1 that is named after it.
        List<ScannedFile> selected = leftOver.stream()
                .filter(file -> file.selected && file.isFree())
                .sorted(Comparator.comparing((ScannedFile file) -> logs.get(file.name) == null)
                        .thenComparing(file -> file.name.length())
                        .thenComparing(file -> file.name))
                .toList();
        for (ScannedFile file : selected) {
            FollowedLog log = logs.get(file.name);
            RotatedFile relative = view.relative(file);
            boolean waits = relative != null && relative.mayBeCopy() && isLeftToItsLog(relative);
            if (!waits && (file.fresh || (log != null && log.stillness.isRestless()))) {
                attempt(file, log, () -> begin(file));
            }
        }
        if (logs.all().stream().anyMatch(log -> log.isNew)) {
            view.all().forEach(this::lookForHistory);
            logs.all().forEach(log -> log.besideTarget.values().forEach(this::lookForHistory));
        }
        List<RotatedFile> relatives = view.relatives(leftOver).stream()
                .filter(RotatedFile::looksRotated)
                .toList();
        relatives.stream()
                .filter(relative -> relative.file().isNew)
                .forEach(relative -> relative.log().stillness.stir());
        for (RotatedFile relative : relatives) {
            offerIfNeeded(relative);
            if (relative.file().isFree()) {
                attempt(relative.file(), relative.log(), () -> classify(relative));
            }
        }
        leftOver.stream().filter(file -> file.undecided).forEach(this::leaveOpen);
        return unread;
    }

    /** A log that cannot be compared with its namesake does not wait for that if it starts differently. */
    private void leaveOpen(ScannedFile file) {
        RotatedFile relative = view.relative(file);
        if (relative != null) {
            relative.log().stillness.doubt();
        }
        if (relative != null && relative.mayBeNewLog() && !relative.log().has(its -> its.hasInodeOf(file))) {
            attempt(file, null, () -> {
                Fingerprint start = file.start(files);
                if (!relative.log()
                        .has(its ->
                                its.isEmpty() ? its.file == null : its.print().startsLike(start))) {
                    file.undecided = false;
                    begin(file);
                }
            });
        }
        if (file.undecided) {
            noteUnread(file, relative);
        }
    }

    /** Leaves out what is accounted for anyway: a known file under a new name, a copy, and a log's old files. */
    private void noteUnread(ScannedFile file, @Nullable RotatedFile relative) {
        boolean isUnseen = relative != null && relative.mayBeRotation(relative.log().since);
        boolean isOwnLog = file.selected
                && (relative == null || !relative.looksRotated() || relative.hasOwnName() || file.wasLeftOver)
                && (source.settings().expandsGzip || !RotatedName.isArchive(file.name))
                && !source.isTooOld(file.stat);
        if ((isUnseen || isOwnLog)
                && file.stat.size() > file.skippedSize
                && !file.wasCopy
                && !isKnownByInode(file, relative)
                && (relative == null || !holdsNothingNew(file, relative.log()))) {
            unread.add(new Unread(file, isUnseen ? relative : null, source.now()));
        }
    }

    /** The inode of a file that is lost may have gone to another log. */
    private boolean isKnownByInode(ScannedFile file, @Nullable RotatedFile relative) {
        Generation known = generationWithInodeOf(file);
        return known != null
                && known.isUnfinished()
                && (!known.isLost()
                        || file.name.equals(known.log.key)
                        || (relative != null && relative.log().equals(known.log) && relative.looksRotated()));
    }

    /** Tells whether a file that is named after a log is a copy, or has a rotated name. */
    private boolean isLeftToItsLog(RotatedFile relative) {
        offerIfNeeded(relative);
        return relative.looksRotated() || !relative.file().isFree();
    }

    /** A log can have come to rotate, or got a generation, since the files were traced. */
    private void offerIfNeeded(RotatedFile relative) {
        if (grown.contains(relative.log()) || (!relative.file().wasOffered && relative.mayBeCopy())) {
            tracing.offerToLog(relative);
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
                log.stillness.await();
            }
        }
    }

    /** After a crash, or a stop in which a new log came and was rotated, such files hold lines that were never sent. */
    private void lookForHistory(ScannedFile file) {
        RotatedFile relative = file.stat.size() == 0 || file.skippedSize > 0 ? null : view.relative(file);
        if (relative == null
                || !relative.log().isNew
                || !relative.looksRotated()
                || relative.log().has(its -> its.hasInodeOf(file))) {
            return;
        }
        FollowedLog log = relative.log();
        tracing.offerToLog(relative);
        if (file.owner == null ? file.modified() < log.since : !file.owner.log.equals(log)) {
            if (log.latestHistory == 0) {
                source.metrics()
                        .warning(
                                log.key,
                                "has no offset yet, so " + Printable.quoted(file.name)
                                        + " and any other file that it was rotated to earlier is not sent under its key");
            }
            log.latestHistory = Math.max(log.latestHistory, file.modified());
        }
    }

    /** A file with a rotated name is a generation that went by unseen, an old one, or a file of its own. */
    private void classify(RotatedFile relative) throws IOException {
        ScannedFile file = relative.file();
        FollowedLog log = relative.log();
        if (RotatedName.isUnreadable(file.name)) {
            if (!relative.mayFollowRotation() || !relative.mayBeUnseen() || holdsNothingNew(file, log)) {
                return;
            } else if (log.stillness.isStill()) {
                reportUnreadable(relative);
            } else {
                noteUnread(file, relative);
            }
            return;
        }
        for (Generation known : log.generations) {
            if (mayHaveBecome(known, file)) {
                log.generations.remove(known);
                break;
            }
        }
        if (!relative.followsRotation() || !relative.mayBeUnseen()) {
            settleNeighbour(relative);
        } else if (!holdsNothingNew(file, log) && !isHeaderOfAnother(file, log) && hasContent(file)) {
            addUnseen(relative, file.start(files));
        }
    }

    /** A file of which no text is known, and that is nowhere now, may have become this archive. */
    private boolean mayHaveBecome(Generation known, ScannedFile archive) throws IOException {
        return RotatedName.isArchive(archive.name)
                && known.isEmpty()
                && known.isLost()
                && known.isUnfinished()
                && archive.modified() >= known.place.modified()
                && (known.size <= 0 || archive.modified() >= known.log.since)
                && (!known.hadBytes() || files.probe(archive).read(0, 1).length > 0);
    }

    /** A file that two scans have left over is one of its own, unless it is one of the log's old ones. */
    private void settleNeighbour(RotatedFile relative) throws IOException {
        ScannedFile file = relative.file();
        FollowedLog log = relative.log();
        if (file.wasCopy
                || (file.modified() <= log.forgotten && !relative.hasOwnName())
                || (!file.selected && file.modified() < log.since)
                || !hasContent(file)) {
            return;
        }
        Fingerprint start = file.start(files);
        if (log.has(known -> known.mayBeMissingIn(start))) {
            return; // it is sent again only once that has been warned of
        } else if (!file.wasLeftOver) {
            file.wasLeftOver = true;
            log.stillness.stir(); // it may be a copy that has changed since the comparison
        } else if (!log.stillness.isStirred() || (log.stillness.isStill() && !file.fresh)) {
            file.isNeighbour = true;
            if (file.selected) {
                begin(file);
            }
            return;
        }
        noteUnread(file, relative);
    }

    /** An archive is still being made from another file, or it is of an old file and has only been given a new time. */
    private boolean holdsNothingNew(ScannedFile archive, FollowedLog log) {
        // After a restart, those that have no record come last in the list, however old they are.
        boolean knowsOldest = !log.generations.isEmpty() && !log.has(its -> its.awaitsFirstRecord() && its.isLost());
        Generation oldest = knowsOldest ? log.generations.get(0) : null;
        return RotatedName.isArchive(archive.name)
                && (view.get(RotatedName.uncompressed(archive.name), log) != null
                        || (oldest != null
                                && oldest.hasSentSecondLine()
                                && RotatedName.isDatedBefore(archive.name, oldest.place.name())));
    }

    /** Otherwise it would be added and dropped as a double, scan after scan. */
    private boolean isHeaderOfAnother(ScannedFile file, FollowedLog log) throws IOException {
        if (!file.wasCopy || file.start(files).hasOpening()) {
            return false;
        }
        Fingerprint.HashedSpan line = file.start(files).firstLine();
        return log.has(known -> known.print().firstLine().equals(line));
    }

    /** A copy or an archive that has only just been begun shows nothing that it could be known by. */
    private boolean hasContent(ScannedFile file) throws IOException {
        return (file.stat.size() > 1 || !RotatedName.isArchive(file.name))
                && !file.start(files).equals(Fingerprint.EMPTY);
    }

    /** It may be the archive of a generation that has gone out of sight, which is read or warned of anyway. */
    private void reportUnreadable(RotatedFile relative) {
        FollowedLog log = relative.log();
        relative.file().isNeighbour = true;
        if (!log.has(known -> known.isUnfinished() && known.file == null)) {
            source.metrics()
                    .lost(
                            log.key,
                            "it was rotated to " + Printable.quoted(relative.file().name)
                                    + " before it was read, and only gzip can be expanded");
        }
    }

    private void addUnseen(RotatedFile relative, Fingerprint start) {
        FollowedLog log = relative.log();
        int index = log.generations.size();
        while (index > 0 && comesAfter(log.generations.get(index - 1), relative)) {
            index--;
        }
        add(log, index, relative.file(), start);
    }

    private static boolean comesAfter(Generation known, RotatedFile relative) {
        ScannedFile file = relative.file();
        // The kubelet's archives get a new time, so a date in the name counts for more.
        return known.sent == null
                && ((known.isLive() && !relative.isNextToBeLinked())
                        || RotatedName.isDatedBefore(file.name, known.place.name())
                        || (!RotatedName.isDatedBefore(known.place.name(), file.name)
                                && known.place.modified() > file.modified()));
    }

    /** Follows a file under its own name. */
    private void begin(ScannedFile file) throws IOException {
        Generation sameInode = generationWithInodeOf(file);
        if (sameInode != null && sameInode.file != null) { // a link, or a rename while the scan ran
            tracing.offer(sameInode, file, null);
        }
        if (!file.isFree() || (file.stat.size() < 2 && RotatedName.isArchive(file.name))) {
            return;
        } else if (file.skippedSize == 0 && logs.get(file.name) == null && source.isTooOld(file.stat)) {
            if (file.tellsOnce()) {
                source.notices().tooOld(file.name);
            }
            return;
        }
        boolean gzip = RotatedName.isArchive(file.name) && files.probe(file).isGzip();
        if (gzip && !source.settings().expandsGzip) {
            if (file.tellsOnce()) {
                source.metrics().skipped(file.name, GenerationReader.IS_GZIP);
            }
            return;
        }
        String key = gzip ? GzipNames.withoutSuffix(file.name) : file.name;
        FollowedLog known = logs.get(key);
        FollowedLog log = known != null ? known : logs.add(key, file.modified() + 1);
        log.noteRotation();
        add(log, log.generations.size(), file, Fingerprint.EMPTY);
        if (source.settings().followsLinks) {
            view.resolveLink(log); // while it leads somewhere
        }
    }

    private void add(FollowedLog log, int index, ScannedFile file, Fingerprint start) {
        Generation generation = new Generation(
                log,
                new LogOffset.Location(file.name, file.stat.inode(), file.modified(), GenerationState.OPEN),
                Math.max(log.since, file.modified()));
        log.generations.add(index, generation);
        generation.foundIn(file, source.now());
        noteInode(generation);
        grown.add(log);
        generation.preview = start;
        generation.isGuessed = generation.isLive()
                ? log.has(known -> known.file == null && known.place.modified() == file.modified())
                : !start.equals(Fingerprint.EMPTY);
        generation.skippedSize = file.skippedSize;
        file.skippedSize = 0;
        try {
            // Now, since it may be gone or truncated by its turn to be read.
            LogFile own = tracing.reader().open(generation);
            generation.preview =
                    own != null && generation.isEmpty() ? own.print(own.origin(), file.stat.size()) : start;
        } catch (IOException e) {
            // The reader tries again, and tells of a failure.
        }
        files.trim(generation);
    }

    private @Nullable Generation generationWithInodeOf(ScannedFile file) {
        if (byInode.isEmpty()) {
            logs.all().forEach(log -> log.generations.forEach(this::noteInode));
        }
        Generation generation = byInode.get(file.stat.inode());
        return generation != null && generation.hasInodeOf(file) ? generation : null;
    }

    /** An inode is used again, so a generation that is in sight comes before one that had it once. */
    private void noteInode(Generation generation) {
        byInode.merge(generation.place.inode(), generation, (old, next) -> next.file != null ? next : old);
    }
}
