package io.recsep.connect.source.internal.follow;

import io.recsep.Warning;
import io.recsep.connect.common.task.Digests;
import io.recsep.connect.source.internal.GzipNames;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.emit.Acks;
import io.recsep.connect.source.internal.follow.LogOffset.FileLocation;
import io.recsep.connect.source.internal.follow.LogOffset.GenerationState;
import io.recsep.connect.source.internal.follow.LogOffset.SentProgress;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What was written to a log between two rotations: where its file is now, and how far it has been sent. */
final class Generation {
    static final long NEVER = Long.MAX_VALUE;

    private static final long NO_INODE = -1;
    private static final int MAX_FAILURES_TO_WAIT_FOR = 8;

    /** Whether the bytes of the {@link #preview} may be sent (F4). Once it is used, new bytes need a new preview. */
    enum PreviewState {
        AWAITS_SCAN,
        CONFIRMED,
        USED
    }

    final FollowedLog log;
    final NulHoldback nulHoldback = new NulHoldback();
    FileLocation location;

    /** A file with a time before this cannot be a copy of this generation. */
    long earliestCopy;

    /** Null until the generation's first record. */
    @Nullable
    SentProgress sent;

    /**
     * The fingerprint of what the file held when it was last previewed, which is a read that sends nothing. The file
     * may have been copied, truncated and given the same header again. So the bytes wait for a scan that would show the
     * copy.
     */
    Fingerprint preview = Fingerprint.EMPTY;

    /** The acknowledgements of its records up to the second line, if this task has sent them. */
    @Nullable
    Acks firstAcks;

    PreviewState previewState = PreviewState.USED;

    /** Where the latest scan saw it; null if it is out of sight. */
    @Nullable
    ScannedFile file;

    @Nullable
    LogFile handle;

    /** Its inode alone no longer identifies it: it has been out of sight, or its file failed the fingerprint. */
    boolean inodeInDoubt;

    /** The name of the latest archive or hard link of it that was seen. */
    @Nullable
    String copyName;

    /** Its file was matched on little evidence, and may turn out to be a copy of another generation. */
    boolean isGuessed;

    /** It is skipped, because it is binary, or is gzip that the settings do not expand. */
    boolean binary;

    /** What has been warned of in its text. */
    final Set<Warning.Kind> warned = EnumSet.noneOf(Warning.Kind.class);

    /** The start pattern has run away on one of its lines, so this task sends each further line as a record. */
    boolean patternRanAway;

    int failures;

    /** Its file's size at the latest read, or -1. */
    long size = -1;

    /** How many bytes {@code follow.start=end} has yet to pass over. */
    long skippedSize;

    /** Its size at the latest scan that found it, if it was a rotated plain file, which never shrinks; else 0. */
    long rotatedSize;

    /** The same, if it was an archive. */
    long archivedSize;

    /** When its size last changed, or it left the log's name or went out of sight. */
    long changedMillis;

    /** When it is next worth reading. */
    long dueMillis = NEVER;

    Generation(FollowedLog log, FileLocation location, long earliestCopy) {
        this.log = log;
        this.location = location;
        this.earliestCopy = earliestCopy;
        this.inodeInDoubt = is(GenerationState.GONE);
    }

    /** The fingerprint of what was sent, or the preview if that reaches further. */
    Fingerprint fingerprint() {
        return sent == null || hasUnsentBytes() ? preview : sent.fingerprint();
    }

    /** Tells whether it is the file that has the log's name, or a gzip file that is followed under that name. */
    boolean isLive() {
        return file != null
                && (file.name.equals(log.key)
                        || (file.selected && GzipNames.withoutSuffix(file.name).equals(log.key)));
    }

    /** Tells whether it is live and its file has a second name, as when app.log is a link to app.log.20260101. */
    boolean isLinked() {
        return isLive() && copyName != null && !wasArchived();
    }

    /** Tells whether its second name differs from the given one only by an earlier date. */
    boolean isLinkedBefore(String name) {
        return isLinked() && copyName != null && RotatedName.isDatedBefore(copyName, name);
    }

    /** Tells whether it is neither live nor the next day's file, which the log's name is about to be linked to. */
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

    /** The larger of the scan's size and the handle's, since a mount's cache can show an old one to either. */
    long largestSize() {
        return Math.max(size, file == null ? 0 : file.stat.size());
    }

    /** Tells whether it was last seen under the log's name, and a later generation has been sent from there. */
    boolean hasSuccessor() {
        Generation latest = log.latestStarted();
        return wasLive() && sent != null && !equals(latest) && latest != null && latest.wasLive();
    }

    private boolean hasUnsentBytes() {
        return sent != null && preview.end() > sent.fingerprint().end();
    }

    /** Tells whether new bytes have been previewed in its present file, and no record has come from that file. */
    boolean isOnlyPreviewed() {
        return sent == null
                ? preview.end() > preview.origin()
                : hasUnsentBytes() && sent.location().inode() != location.inode();
    }

    /** False only if it has been read to its end, after its rotation, in a file that is certainly its own. */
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

    /** Tells whether its file was seen to have content. An archive's size does not show that. */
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
        return firstAcks != null && !firstAcks.allAcknowledged() && !firstAcks.anyWritten();
    }

    /** Tells whether it has sent a record and its first ones are acknowledged, so that an offset lists it. */
    boolean isInOffset() {
        return sent != null && !awaitsAck();
    }

    /** Tells whether it is to be read, and has sent at most its first line, which may be only a header. */
    boolean hasNoLineInKafka() {
        return !hasSentSecondLine() && isUnfinished() && !binary;
    }

    /** Tells whether it has lines of which Kafka has at most a header, so that the next task may not know of it. */
    boolean isUnacknowledged() {
        long position = sent == null ? 0 : sent.cursor().position();
        return awaitsAck()
                || (hasNoLineInKafka() && Math.max(Math.max(preview.end(), rotatedSize), largestSize()) > position);
    }

    boolean needsFirstPreview() {
        return isEmpty() || (sent == null && size < 0);
    }

    /** Tells whether only its first line is known, and the file has grown since that was read. */
    boolean hasOutgrownItsFirstLine() {
        return isOneLine() && largestSize() > size;
    }

    boolean hasWeakFingerprint() {
        return isOneLine() || fingerprint().end() - fingerprint().origin() < Fingerprint.HEAD_BYTES;
    }

    /** Tells whether at most its first line is known. That may be a header that all generations share. */
    boolean isOneLine() {
        return !fingerprint().hasSecondLine() && !hasSentSecondLine();
    }

    boolean hasSentSecondLine() {
        return sent != null && (sent.cursor().line() > 2 || sent.identity().skipped() > 0);
    }

    /** Tells whether the latest generation that has sent records has the same first line as this fingerprint. */
    boolean repeatsHeader(Fingerprint fingerprint) {
        Generation before = log.latestStarted();
        return before != null && before.fingerprint().firstLine().equals(fingerprint.firstLine());
    }

    /** Without inodes (all 0) the name decides. An archive with a closed plain file's inode has only reused it. */
    boolean hasInodeOf(ScannedFile found) {
        return location.inode() == found.stat.inode()
                && (location.name().equals(found.name)
                        || (location.inode() != 0
                                && (handle != null
                                        || RotatedName.isArchive(location.name())
                                        || !RotatedName.isArchive(found.name))));
    }

    /**
     * Makes the id of the generation's records (F6). A generation that is sent again after a crash must get the same
     * id, so that is a digest of the log, the generation's number and its first line, or first two after a repeated
     * header.
     *
     * <p>The number proves nothing if there is no generation before, or if that has the same header and is out of
     * sight: another file may have had the number before the crash. Then the inode goes into the id too. If it changes,
     * the sink repeats lines, which is better than dropping new lines as repeats.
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

    boolean isUnfinished() {
        return is(GenerationState.OPEN);
    }

    boolean is(GenerationState state) {
        return location.state() == state;
    }

    void setState(GenerationState state) {
        log.offsetIsStale |= log.slot != FollowedLog.NO_SLOT && !isEmpty() && !is(state);
        location = location.withState(state);
    }

    /**
     * Tells whether a later generation's first record has to wait for this one (F2). It waits a few scans if this one
     * is missing or has an unconfirmed preview. It waits for this one's first record, since ids depend on the order,
     * and for a few retries of a failed read. If it may be this one's missing file, it waits for the warning of that
     * loss.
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

    /** Tells whether it is missing, and a file with this start could be it. */
    boolean mayBeMissingIn(Fingerprint start) {
        return isMissing() && fingerprint().startsLike(start);
    }

    private boolean isMissing() {
        return isUnfinished() && file == null && (handle == null || failures > 0);
    }

    /** Records that a scan has found the generation in this file. A new name or inode makes the scan unstable. */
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
            location = location.withFile(found.name, found.stat.inode());
        }
    }

    /** A truncated file may get the same first line again. If no more is known, the inode must not match later. */
    void noteTruncation() {
        location = isOneLine() && wasLive() ? location.withFile(location.name(), NO_INODE) : location;
    }

    /** Gives up a file that is another generation's. The location is reset, or the next scan would match it again. */
    void giveUpFile(long nowMillis) {
        FileLocation sure = sent == null ? location : sent.location();
        location = sure.withState(location.state());
        preview = Fingerprint.EMPTY;
        rotatedSize = 0;
        archivedSize = 0;
        markOutOfSight(nowMillis);
    }

    /** Records that its file is not where it was, so that the next scans look for it. */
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
