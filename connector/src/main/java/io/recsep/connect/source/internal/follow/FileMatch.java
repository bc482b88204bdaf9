package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.follow.Fingerprint.Match;
import io.recsep.connect.source.internal.follow.LogOffset.GenerationState;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether one scanned file is where a generation is to be read from, a mere copy of it, or neither. The less is
 * known of the generation's bytes, the more the file's inode, name and time have to fit as well.
 */
final class FileMatch {
    /** File systems and archivers round times, so a copy can seem this much older than its original. */
    static final long TIME_SLACK_NANOS = 2_000_000_000L;

    private final GenerationReader reader;
    private final LogHandles handles;
    private final Generation generation;
    private final ScannedFile file;

    /** Null unless the file is named after the generation's log. */
    private final @Nullable RelatedFile related;

    private final boolean sameInode;
    private final boolean sameName;
    private final boolean hasLogsName;
    private final boolean isArchive;
    private final boolean isItsArchive;

    /** How much older the file is than the generation's last known write; 0 if their times are the same. */
    private final long olderByNanos;

    FileMatch(GenerationReader reader, Generation generation, ScannedFile file, @Nullable RelatedFile related) {
        this.reader = reader;
        this.handles = reader.handles();
        this.generation = generation;
        this.file = file;
        this.related = related != null && related.log().equals(generation.log) ? related : null;
        sameInode = generation.hasInodeOf(file);
        sameName = file.name.equals(generation.location.name());
        hasLogsName = file.name.equals(generation.log.key);
        isArchive = RotatedName.isArchive(file.name);
        isItsArchive = !sameName && RotatedName.uncompressed(file.name).equals(generation.location.name());
        olderByNanos = generation.location.modified() - file.modified();
    }

    /** Makes the generation the file's owner if the file is its own or a copy, and otherwise leaves it unmatched. */
    void decide() throws IOException {
        ScannedFile present = generation.file;
        if (!sameInode && isArchive && (RotatedName.isUnreadable(file.name) || !isRecentEnough())) {
            return; // not worth expanding
        } else if (present == null && sameInode && generation.is(GenerationState.ENDED) && olderByNanos == 0) {
            generation.foundIn(file, reader.source().now()); // finished, and only renamed
        } else if (present != null && RotatedName.isArchive(present.name)) {
            compareWithArchive(present);
        } else if (isStartOfOwnFile()) {
            markAsPartialCopy();
        } else if (containsGeneration()) {
            LogFile own = open(generation); // again, since it may have been truncated during the comparison
            if (own == null || (sameInode && (generation.file == null || hasLogsName)) || continuesGeneration(own)) {
                attach();
            }
        } else if (sameInode && hasLogsName && generation.handle == null) {
            generation.noteTruncation();
        }
    }

    /** Leaves unmatched a file such as app-2.log that has only a header: it may be a second instance's new log. */
    private void markAsPartialCopy() throws IOException {
        if (sameInode
                || !file.selected
                || related == null
                || related.hasRotatedName()
                || file.start(handles).hasOpening()) {
            file.markAsCopyOf(generation);
            // The generation may have been written to since the copy was made. But a file as old as the generation
            // before may be that one, if it never had more than a header.
            if (file.modified() > generation.log.lastWriteBefore(generation)) {
                generation.earliestCopy =
                        Math.min(generation.earliestCopy, Math.max(file.modified(), generation.log.earliestUnseen));
            }
        }
    }

    /** For a generation that is now in an archive. That is expanded for the comparison only if it has to be. */
    private void compareWithArchive(ScannedFile archive) throws IOException {
        if (!hasLogsName && file.name.equals(RotatedName.uncompressed(archive.name))) {
            file.markAsCopyOf(generation);
        } else if (containsGeneration() && isLongerThan(archive)) {
            attach();
        } else if ((sameInode || !generation.hasWeakFingerprint()) && containsGeneration()) {
            file.markAsCopyOf(generation);
        }
    }

    private boolean isStartOfOwnFile() throws IOException {
        if (isArchive && generation.isLive()) {
            open(generation); // this shows if it has been truncated, and so that its log has rotated
        }
        LogFile own = !hasLogsName && (sameInode ? generation.file != null : mayBeCopy()) ? open(generation) : null;
        return own != null && !own.isGzip() && ((sameInode && file.stat.size() == 0) || file.isStartOf(own, handles));
    }

    /** A live file is copied to any name, a rotated one only into its archive. Other files may just start alike. */
    private boolean mayBeCopy() throws IOException {
        return (generation.isLive() && !isArchive)
                || (isItsArchive && generation.file != null)
                || ((generation.file == null || !generation.hasWeakFingerprint()) && match(generation) != Match.NONE);
    }

    /** Tells whether the file has the generation's fingerprint, and attributes that make up for a weak one. */
    private boolean containsGeneration() throws IOException {
        if (generation.isEmpty()) {
            return (isSameFile() || (olderByNanos == 0 && (sameName || (related != null && generation.size != 0))))
                    && (!isArchive || !generation.hadBytes() || isLongerThanKnown());
        }
        return switch (match(generation)) {
            case NONE -> false;
            case SHORT -> mayBeShortCopy() || isArchiveOfShortCopy();
            case FULL ->
                (sameInode || !matchesAnotherBetter()) && (!generation.hasWeakFingerprint() || attributesFit());
        };
    }

    /** A deleted file's inode is reused, so an open handle, the name or the time has to confirm it. */
    private boolean isSameFile() {
        return sameInode
                && (generation.handle != null || sameName || hasLogsName || related != null || olderByNanos == 0);
    }

    /**
     * A copy lacks any lines that were written and sent between the copying and the truncation. It is still newer than
     * the generation before.
     */
    private boolean mayBeShortCopy() {
        FollowedLog log = generation.log;
        long notBefore = generation.fingerprint().hasOpening()
                ? Math.min(generation.earliestCopy, Math.max(log.forgottenUpTo, log.lastWriteBefore(generation)) + 1)
                : generation.earliestCopy;
        return (!generation.wasLive() && (sameInode || isItsArchive))
                || (olderByNanos >= 0 && (sameInode || sameName || mayBeRotation(notBefore)));
    }

    /** An archive can have a new time and the next number by the time that it is seen. Then only its bytes tell. */
    private boolean isArchiveOfShortCopy() throws IOException {
        long shortCopy = generation.location.shortCopy();
        return isArchive
                && generation.file == null
                && shortCopy != 0
                && shortCopy == file.digest(handles)
                && (!generation.hasWeakFingerprint() || attributesFit());
    }

    /** Other files may have the same weak fingerprint, so the inode, the name or the time has to fit too. */
    private boolean attributesFit() throws IOException {
        if (olderByNanos == 0 || generation.is(GenerationState.GONE)) {
            return olderByNanos == 0 && (sameInode || sameName || related != null);
        } else if (!generation.isOneLine()) {
            return isSameFile() || sameName || (sameInode && !file.selected) || (related != null && isRecentEnough());
        }
        return sameInode ? isSameFile() : isFirstRotationWithItsHeader();
    }

    /** A generation of which only a header is known is matched to the oldest rotated file that fits no other. */
    private boolean isFirstRotationWithItsHeader() throws IOException {
        boolean mayBeLonger = generation.mayHaveGrown() || !generation.log.has(this::sharesFirstLine);
        boolean wasListedWithMore =
                generation.rotatedSize > generation.fingerprint().end();
        return mayBeRotation(generation.earliestCopy)
                && (!wasListedWithMore || isArchive || generation.rotatedSize == file.stat.size())
                && (generation.archivedSize == 0 || generation.archivedSize == file.stat.size())
                && (isLongerThanKnown() ? mayBeLonger : !wasListedWithMore)
                && !fitsAnotherGeneration()
                && isOldestCandidate();
    }

    /** Tells whether to read the generation from this file from now on, though its present file still matches too. */
    private boolean continuesGeneration(LogFile own) throws IOException {
        if (generation.file != null && !generation.isLive()) {
            return isLongerThan(generation.file);
        } else if (generation.isLive()) { // it was copied and truncated, and has the same header again
            Stat live = reader.source().stat(own.path);
            Stat copy = reader.source().stat(file.path); // it may have grown since it was listed
            return match(generation) == Match.FULL
                    && mayBeRotation(generation.earliestCopy)
                    && live != null
                    && live.inode() == generation.location.inode()
                    && live.modifiedNanos() >= (copy == null ? file.stat : copy).modifiedNanos()
                    && isOldestCandidate();
        }
        // It may have been replaced by a longer version of itself, as rsync does it.
        boolean isNextRun = (hasLogsName && generation.wasArchived())
                || (generation.hasWeakFingerprint() && olderByNanos != 0 && file.stat.size() <= own.size());
        boolean mayReplace = hasLogsName
                || !generation.hasWeakFingerprint()
                || (!generation.isOneLine() && mayBeRotation(generation.earliestCopy));
        if (own.isGzip() || isNextRun || !mayReplace) {
            return false;
        }
        Fingerprint start = own.fingerprint(generation.fingerprint().origin(), Long.MAX_VALUE);
        return file.match(start.withTail(own.size(), own), handles) == Match.FULL;
    }

    /** Tells whether the file has another generation's inode, or shares more than the header with one. */
    private boolean fitsAnotherGeneration() throws IOException {
        for (Generation other : generation.log.generations) {
            if (isOther(other) && (other.hasInodeOf(file) || sharesMoreThanHeader(other))) {
                return true;
            }
        }
        return false;
    }

    /** A copy that is still being made can end within the second line, so it is compared with the live file itself. */
    private boolean sharesMoreThanHeader(Generation other) throws IOException {
        if (other.fingerprint().hasOpening() && match(other) != Match.NONE) {
            return true;
        } else if (isArchive || !other.isLive() || !isLongerThanKnown()) {
            return false;
        }
        try {
            LogFile live = open(other);
            return live != null && !live.isGzip() && file.isStartOf(live, handles);
        } finally {
            handles.trim(other);
        }
    }

    /** Tells whether more of the file matches another generation, so that it may share only a banner with this one. */
    private boolean matchesAnotherBetter() throws IOException {
        Fingerprint fingerprint = generation.fingerprint();
        for (Generation other : generation.log.generations) {
            if (fingerprint.end() - fingerprint.origin() < Fingerprint.OPENING_BYTES
                    && isOther(other)
                    && !other.hasWeakFingerprint()
                    && other.fingerprint().end() > fingerprint.end()
                    && match(other) == Match.FULL) {
                return true;
            }
        }
        return false;
    }

    private boolean sharesFirstLine(Generation other) {
        Fingerprint.HashedSpan firstLine = generation.fingerprint().firstLine();
        return isOther(other) && other.fingerprint().firstLine().equals(firstLine);
    }

    /** Leaves out the generation that has the file now, since that match is the one in doubt. */
    private boolean isOther(Generation other) {
        return !other.equals(generation) && !file.equals(other.file);
    }

    /** Files are tried oldest first, but an older one may have been left undecided. Then this one is left so too. */
    private boolean isOldestCandidate() {
        file.undecided = generation.log.stability.awaitsFile();
        return !file.undecided;
    }

    private boolean isRecentEnough() {
        return file.modified() >= generation.earliestCopy - TIME_SLACK_NANOS;
    }

    private boolean mayBeRotation(long notBefore) {
        return related != null && related.mayBeRotation(notBefore);
    }

    private Match match(Generation known) throws IOException {
        return !hasLogsName && file.hasOtherOpening(known.fingerprint(), handles)
                ? Match.NONE
                : file.match(known.fingerprint(), handles);
    }

    private boolean isLongerThanKnown() throws IOException {
        return handles.probe(file).read(generation.fingerprint().end(), 1).length > 0;
    }

    /** Tells whether the given copy is shorter than what was sent, and this file is newer and so may have more. */
    private boolean isLongerThan(ScannedFile copy) throws IOException {
        return file.modified() > copy.modified() && copy.match(generation.fingerprint(), handles) == Match.SHORT;
    }

    private @Nullable LogFile open(Generation known) throws LogHandles.Paused {
        try {
            return reader.open(known);
        } catch (IOException e) {
            throw new LogHandles.Paused(); // the reader has handled the failure, which is not that of the scanned file
        }
    }

    private void attach() throws IOException {
        generation.isGuessed |= generation.isOneLine() && !sameInode && isLongerThanKnown();
        if (!isArchive && match(generation) == Match.SHORT) {
            generation.location = generation.location.withShortCopy(file.digest(handles));
        }
        handles.hold(generation, handles.probe(file));
        generation.foundIn(file, reader.source().now());
        generation.dueMillis = reader.source().now();
    }
}
