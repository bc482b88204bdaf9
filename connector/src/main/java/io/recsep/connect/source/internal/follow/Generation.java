package io.recsep.connect.source.internal.follow;

import io.recsep.connect.common.task.Digests;
import io.recsep.connect.source.internal.GzipNames;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.emit.Acks;
import io.recsep.connect.source.internal.follow.LogOffset.GenerationState;
import io.recsep.connect.source.internal.follow.LogOffset.Location;
import io.recsep.connect.source.internal.follow.LogOffset.SentProgress;
import io.recsep.internal.util.Printable;
import org.jspecify.annotations.Nullable;

/** One file's worth of a followed log: what was written between two rotations, under whatever name it now has. */
final class Generation {
    static final long NEVER = Long.MAX_VALUE;

    private static final long NO_INODE = -1;
    private static final int MAX_FAILURES_TO_WAIT_FOR = 8;

    /** How far a look at a young generation's file has got. See {@link #preview}. */
    enum PreviewState {
        AWAITS_SCAN,
        CONFIRMED,
        USED
    }

    final FollowedLog log;
    final NulHoldback nulHoldback = new NulHoldback();
    Location location;

    /** No copy of it is older than this. */
    long earliestCopy;

    /** Null until its first record. */
    @Nullable
    SentProgress sent;

    /**
     * What a young generation's file held at the latest look. A truncated file can start with the same header again, so
     * these bytes are sent only after a further scan has shown no copy of an earlier content.
     */
    Fingerprint preview = Fingerprint.EMPTY;

    /** What Kafka has said of the records up to its second line, if this task has sent them. */
    @Nullable
    Acks firstAcks;

    PreviewState previewState = PreviewState.USED;

    /** Where the latest scan saw it; null if it is out of sight. */
    @Nullable
    ScannedFile file;

    @Nullable
    LogFile handle;

    /** Its inode is no longer enough to know it by: it has been out of sight, or its file failed the fingerprint. */
    boolean inodeInDoubt;

    /** The name of the latest archive or hard link of it that was seen. */
    @Nullable
    String copyName;

    /** Its file was given to it on little evidence, and may turn out to be a copy of another generation. */
    boolean isGuessed;

    boolean binary;
    boolean warnedOfQuote;
    int failures;
    long size = -1;
    long skippedSize;

    /** The size that a scan last listed it with, if that was a plain file under a rotated name. Such a file never shrinks. */
    long rotatedSize;

    /** The same, if that was an archive. */
    long archivedSize;

    /** When its size last changed, or it left the log's name or went out of sight. */
    long changedMillis;

    /** When it is next worth reading. */
    long dueMillis = NEVER;

    Generation(FollowedLog log, Location location, long earliestCopy) {
        this.log = log;
        this.location = location;
        this.earliestCopy = earliestCopy;
        this.inodeInDoubt = is(GenerationState.GONE);
    }

    /** The most that is known of its bytes. */
    Fingerprint fingerprint() {
        return sent == null || hasUnsentBytes() ? preview : sent.fingerprint();
    }

    /** Tells whether it is the file that has the log's name, or a gzip file that is followed under that name. */
    boolean isLive() {
        return file != null
                && (file.name.equals(log.key)
                        || (file.selected && GzipNames.withoutSuffix(file.name).equals(log.key)));
    }

    /** Tells whether it is live, and has a second name: {@link #copyName}. */
    boolean isLinked() {
        return isLive() && copyName != null && !wasArchived();
    }

    /** Tells whether its second name is this one with an earlier date. */
    boolean isLinkedBefore(String name) {
        return isLinked() && copyName != null && RotatedName.isDatedBefore(copyName, name);
    }

    /** Tells whether it is neither live nor the file that the log's name is about to be linked to. */
    boolean isRotated() {
        return !isLive()
                && (file == null
                        || !log.has(live -> live.isLinkedBefore(location.name())
                                && live.location.modified() < location.modified()));
    }

    /** Tells whether it had the log's name when it was last seen. */
    boolean wasLive() {
        return location.name().equals(log.key);
    }

    /** A mount's cache can show an old size to the scan, or through the handle. */
    long largestSize() {
        return Math.max(size, file == null ? 0 : file.stat.size());
    }

    /** Tells whether a later generation has been sent under the name that it was last seen at. */
    boolean hasSuccessor() {
        Generation latest = log.latestStarted();
        return wasLive() && sent != null && !equals(latest) && latest != null && latest.wasLive();
    }

    private boolean hasUnsentBytes() {
        return sent != null && preview.end() > sent.fingerprint().end();
    }

    /** Tells whether its present file has shown new bytes, and has given no record. */
    boolean isOnlyPreviewed() {
        return sent == null
                ? preview.end() > preview.origin()
                : hasUnsentBytes() && sent.location().inode() != location.inode();
    }

    /** Tells whether it has not been read to its end under a rotated name that is surely its own. */
    boolean mayHaveGrown() {
        return wasLive() || isGuessed || hasUnsentBytes() || dueMillis != NEVER;
    }

    boolean wasArchived() {
        return copyName != null && RotatedName.isArchive(copyName);
    }

    boolean isUnreachable() {
        return file == null && handle == null;
    }

    boolean isEmpty() {
        return fingerprint().equals(Fingerprint.EMPTY);
    }

    /** An archive's own size says nothing of that. */
    boolean hadBytes() {
        return size > 0 && !RotatedName.isArchive(location.name());
    }

    boolean isDue(long nowMillis) {
        return !isUnreachable() && dueMillis <= nowMillis;
    }

    boolean awaitsFirstRecord() {
        return sent == null && isUnfinished() && !isEmpty() && !binary;
    }

    /** Tells whether its first records are on their way to Kafka. */
    boolean awaitsAck() {
        return firstAcks != null && !firstAcks.isSettled() && !firstAcks.anyWritten();
    }

    /** Tells whether it has given a record, and does not wait for Kafka's answer to its first ones. */
    boolean isInOffset() {
        return sent != null && !awaitsAck();
    }

    /** Tells whether it is being read, and has given at most a header. */
    boolean hasNoLineInKafka() {
        return !hasSentSecondLine() && isUnfinished() && !binary;
    }

    /** Tells whether it has lines, and Kafka has at most a header. The next task may then not know that it was there. */
    boolean isUnacknowledged() {
        long position = sent == null ? 0 : sent.cursor().position();
        return awaitsAck()
                || (hasNoLineInKafka() && Math.max(Math.max(preview.end(), rotatedSize), largestSize()) > position);
    }

    boolean needsFirstPreview() {
        return isEmpty() || (sent == null && size < 0);
    }

    /** Tells whether a look would show more of it than what may be a header. */
    boolean hasOutgrownItsFirstLine() {
        return isOneLine() && largestSize() > size;
    }

    /** Tells whether so little is known of it that another file may well start the same way. */
    boolean hasWeakFingerprint() {
        return isOneLine() || fingerprint().end() - fingerprint().origin() < Fingerprint.HEAD_BYTES;
    }

    /** Tells whether all that is known of it may be a header line. */
    boolean isOneLine() {
        return !fingerprint().hasSecondLine() && !hasSentSecondLine();
    }

    boolean hasSentSecondLine() {
        return sent != null && (sent.cursor().line() > 2 || sent.identity().skipped() > 0);
    }

    /** Tells whether the generation before it has the same first line. */
    boolean repeatsHeader(Fingerprint fingerprint) {
        Generation before = log.latestStarted();
        return before != null && before.fingerprint().firstLine().equals(fingerprint.firstLine());
    }

    /** Where files have no inodes, the name stands in. An archive that has a plain file's inode has only reused it. */
    boolean hasInodeOf(ScannedFile found) {
        return location.inode() == found.stat.inode()
                && (location.name().equals(found.name)
                        || (location.inode() != 0
                                && (handle != null
                                        || RotatedName.isArchive(location.name())
                                        || !RotatedName.isArchive(found.name))));
    }

    /**
     * A generation may be sent again before any offset of it is stored, and has to get the same id then. Its number does
     * not prove that it is the same if the one before is out of sight. So if a header may be all that the two have in
     * common, the inode goes into the id too: a repeat at the sink is better than lines that it takes for one.
     */
    LogOffset.Identity newIdentity(
            SourceSettings settings, Fingerprint fingerprint, Fingerprint.HashedSpan firstLine, long skipped) {
        Generation before = log.latestStarted();
        boolean sameHeader = repeatsHeader(fingerprint);
        boolean unproven = before == null || (before.file == null && before.copyName == null && sameHeader);
        long id = Digests.of(
                settings.connector,
                log.key,
                log.nextNumber,
                unproven ? location.inode() + log.newestOldFile : 0,
                (sameHeader && fingerprint.hasOpening() ? fingerprint.opening() : firstLine).hash() + skipped);
        return new LogOffset.Identity(id, log.nextNumber, earliestCopy, skipped);
    }

    String describe() {
        String read = sent == null
                ? "none of which was sent"
                : "which was sent up to line " + (sent.cursor().line() - 1);
        return "the file that was at " + Printable.quoted(location.name()) + ", " + read + ",";
    }

    boolean isUnfinished() {
        return is(GenerationState.OPEN);
    }

    boolean is(GenerationState state) {
        return location.state() == state;
    }

    void setState(GenerationState state) {
        log.offsetIsStale |= log.slot != FollowedLog.NO_SLOT && !isEmpty() && !is(state);
        location = new Location(location.name(), location.inode(), location.modified(), state);
    }

    /**
     * Tells whether a later generation's first record has to wait for it. Lines go in order where a few scans can see to that,
     * and first records always, since numbers go into ids. A file that may be a missing one waits for the warning.
     */
    boolean blocks(Generation later) {
        if (later.sent != null) {
            return false;
        } else if ((isMissing() || previewState == PreviewState.AWAITS_SCAN) && log.stability.awaitsTwoStableScans()) {
            return true;
        }
        boolean hasBytesToRead = failures > 0 || (sent == null && (size < 0 || !isEmpty()));
        return (sent != null && mayBeMissingIn(later.fingerprint()))
                || (hasBytesToRead && !isUnreachable() && dueMillis != NEVER && failures < MAX_FAILURES_TO_WAIT_FOR);
    }

    /** Tells whether it is being looked for, and may be in a file that starts so. */
    boolean mayBeMissingIn(Fingerprint start) {
        return isMissing() && fingerprint().startsLike(start);
    }

    private boolean isMissing() {
        return isUnfinished() && file == null && (handle == null || failures > 0);
    }

    /** A scan has found it in this file. */
    void foundIn(ScannedFile found, long nowMillis) {
        if ((found.changed || file == null) && (isUnfinished() || found.modified() != location.modified())) {
            dueMillis = nowMillis;
        }
        file = found;
        found.owner = this;
        inodeInDoubt = false;
        long listedSize = isLive() ? 0 : found.stat.size();
        boolean isArchive = RotatedName.isArchive(found.name);
        rotatedSize = isArchive ? 0 : listedSize;
        archivedSize = isArchive ? listedSize : 0;
        log.hasGrown |= sent != null && isLive() && !found.isNew && found.modified() > location.modified();
        if (found.changed && isLive() && isEmpty()) { // it may have been written, copied and truncated meanwhile
            log.noteRotation();
            earliestCopy = Math.max(earliestCopy, found.modified()); // such a copy is of an earlier generation
        }
        GenerationState state =
                isLive() ? GenerationState.OPEN : is(GenerationState.GONE) ? GenerationState.ENDED : location.state();
        if (!found.name.equals(location.name()) || found.stat.inode() != location.inode() || !is(state)) {
            boolean left = wasLive() && !isLive();
            log.rotating |= left;
            log.stability.markUnstable();
            size = found.stat.inode() == location.inode() ? size : -1;
            changedMillis = left ? nowMillis : changedMillis;
            setState(state);
            location = new Location(found.name, found.stat.inode(), location.modified(), state);
        }
    }

    /** Its file has other content now. That may come to have the same first line, so the inode no longer counts. */
    void noteTruncation() {
        location = isOneLine() && wasLive()
                ? new Location(location.name(), NO_INODE, location.modified(), location.state())
                : location;
    }

    /** Its file is another generation's. It goes back to the place of its latest record, or it would take that file again. */
    void giveUpFile(long nowMillis) {
        Location sure = sent == null ? location : sent.location();
        location = new Location(sure.name(), sure.inode(), sure.modified(), location.state());
        preview = Fingerprint.EMPTY;
        rotatedSize = 0;
        archivedSize = 0;
        markOutOfSight(nowMillis);
    }

    /** It is not where it was, so the next scans look for it. */
    void markOutOfSight(long nowMillis) {
        if (!inodeInDoubt) {
            log.rotating |= wasLive();
            changedMillis = nowMillis;
            log.stability.markUnstable();
        }
        if (file != null && handle == null && sent == null && isOneLine() && file.stat.size() > 0) {
            size = file.stat.size(); // all that is known of a file that went before it could be read
        }
        file = null;
        inodeInDoubt = true;
    }
}
