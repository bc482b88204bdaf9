package io.recsep.connect.source.internal.complete;

import io.recsep.connect.common.task.Backoff;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.complete.FileOffset.SendState;
import io.recsep.connect.source.internal.emit.Acks;
import io.recsep.connect.source.internal.emit.PollBatch;
import io.recsep.internal.io.Stat;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordSplitter;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What a task knows of one file in the input folder. Only this class changes that, with one method for each event.
 *
 * <pre>
 *         seen            settled         startReading          finishReading       startCleanup
 * (new) -------> SETTLING -------> QUEUED ------------> READING -------------> SENT ------------> CLEANING -> (removed)
 *
 * to        from                     event
 * SETTLING  SENT, IDLE, MISSING      seen: a scan finds that the file has changed, or is back
 *           READING                  settleAgain, settleLonger, retryLater
 *           SENT                     acknowledged, offsetTimedOut: the file has to be sent again
 *           CLEANING                 cleanupFoundChange, cleanupFailed
 * SENT      QUEUED, READING          alreadySent: its offset shows that all of it was sent
 * IDLE      QUEUED, READING          leaveAlone; alreadySent, if there is no cleanup
 *           SENT                     acknowledged: there is no cleanup, or the file has to stay
 *           SETTLING, SENT, MISSING  seen: it is not a regular file
 * MISSING   SETTLING, IDLE           scanEnded: the scan did not find it
 *           READING, CLEANING        markMissing, cleanupFailed
 * </pre>
 */
final class InputFile {
    enum InputState {
        /** Waits for its settle time, its ready marker or the next try after a failure. */
        SETTLING,
        /** Waits for the lookup of its stored offset, and then for its turn. */
        QUEUED,
        READING,
        /** Connect has all its records. Waits for their acknowledgements, and then for its offset to be stored. */
        SENT,
        CLEANING,
        /** There is nothing to do until it changes. */
        IDLE,
        /** Gone, but remembered for {@code offset.retention.ms} in case it comes back. */
        MISSING
    }

    /** After this many failures in a row, a file counts as failed and not as waiting. It is still tried. */
    private static final int FAILURES_UNTIL_FAILED = 6;

    private static final int FAILURES_UNTIL_LONGER_BACKOFF = 20;
    private static final int MAX_BACKOFF_FACTOR = 40;
    private static final FileAttributes NOT_A_FILE = new FileAttributes(-1, 0, 0);

    /** Its path below the input folder. */
    final String name;

    private final InputFiles files;
    private @Nullable Path nonUtf8Path;
    private InputState state = InputState.IDLE;
    private FileAttributes attributes = NOT_A_FILE;
    private long inode;
    private long lastScan;
    private long sinceMillis;
    private long notBeforeMillis;
    private int failures;
    private boolean tooOld;
    private boolean endsInNuls;
    private boolean offsetLookedUp;
    private @Nullable FileOffset offset;
    private @Nullable Acks acks;
    private boolean offsetFromStore;
    private boolean lastSendFailed;
    private boolean needsRehash;

    /** The file still had the attributes in its stored offset when that was looked up. */
    private boolean matchedStoredOffset;

    /** The file's times, but not its bytes, have changed since its first record was sent. */
    private boolean touched;

    /** The version in the offset may be gone: the file was missing, its cleanup failed, or its inode has changed. */
    private boolean mayHaveBeenRemoved;

    InputFile(InputFiles files, String name, Path path) {
        this.files = files;
        this.name = name;
        this.notBeforeMillis = files.source.now();
        foundAt(path);
    }

    InputState state() {
        return state;
    }

    /** When the file entered its state. In SETTLING, QUEUED and READING it is when the file last changed. */
    long sinceMillis() {
        return sinceMillis;
    }

    Path path() {
        return nonUtf8Path != null ? nonUtf8Path : files.source.resolve(name);
    }

    FileAttributes attributes() {
        return attributes;
    }

    /** The offset of the file's latest record, or its stored offset if this task has sent none. */
    @Nullable
    FileOffset offset() {
        return offset;
    }

    /** The acknowledgements for the version in the offset; null once all have come, or if this task sent no record. */
    @Nullable
    Acks acks() {
        return acks;
    }

    boolean offsetIs(SendState wanted) {
        return offset != null && offset.state() == wanted;
    }

    /** Tells whether the file has the attributes in its offset, with no sign that its bytes differ all the same. */
    boolean matchesOffset() {
        return hasAttributesOfOffset() && !needsRehash;
    }

    boolean hasAttributesOfOffset() {
        return offset != null && offset.attributes().equals(attributes);
    }

    boolean isWrittenSinceOffset() {
        return offset != null && attributes.writtenSince(offset.attributes());
    }

    boolean needsOffsetLookup() {
        return !offsetLookedUp;
    }

    /** Tells whether the offset is from Connect's store. If so, what happened after it was stored is unknown. */
    boolean isOffsetFromStore() {
        return offsetFromStore;
    }

    /** Tells whether the file that was sent may have gone unnoticed, so that the same bytes could be a new upload. */
    boolean mayBeNewUpload() {
        return offsetFromStore || mayHaveBeenRemoved;
    }

    /**
     * Tells whether the file may have had other bytes since its offset was stored. They could have been sent just
     * before a crash lost their offset. A file that then gets its old bytes back looks just like one that was touched.
     */
    boolean mayHaveMissedAVersion(FileOffset known) {
        return offsetFromStore
                && !matchedStoredOffset
                && !files.source.settings().requiresExactlyOnce
                && known.attributes().modifiedNanos() != attributes.modifiedNanos();
    }

    /** Tells whether the last try to send the file ended with a refused record, or its offset was never stored. */
    boolean lastSendFailed() {
        return lastSendFailed;
    }

    /** Tells whether the version in the offset must be sent again, since the topic may lack records (K2, K3). */
    boolean needsResend() {
        if (offset == null) {
            return false;
        }
        SourceSettings settings = files.source.settings();
        AckEvidence evidence = offset.evidence();
        boolean otherTopic = !evidence.destination().equals(settings.destination);
        return evidence.scattered()
                || lastSendFailed
                || (otherTopic && (settings.cleansUp() || offsetIs(SendState.READING)))
                || (offsetFromStore && !evidence.strict() && settings.cleansUp());
    }

    /** Tells whether the file counts as waiting in the metrics. */
    boolean isWaiting() {
        return (state == InputState.SETTLING || state == InputState.QUEUED)
                && !tooOld
                && failures < FAILURES_UNTIL_FAILED;
    }

    /** Tells whether the file was past {@code file.maximum.age.ms} when a scan found it new or changed. */
    boolean isTooOld() {
        return tooOld;
    }

    /** Tells whether the file's settle time was over at this time, and any pause after a failure is over now. */
    boolean hasSettled(long atMillis) {
        SourceSettings settings = files.source.settings();
        long settleMillis =
                attributes.size() == 0 || endsInNuls ? settings.longSettleMillis() : settings.minimumAgeMillis;
        return Math.max(0, atMillis - sinceMillis) >= settleMillis && files.source.now() >= notBeforeMillis;
    }

    void warn(String reason) {
        files.source.warn(name, reason);
    }

    /** Keeps the path only if the name does not lead back to it, as when it has bytes that are not UTF-8. */
    void foundAt(Path path) {
        nonUtf8Path = files.source.resolve(name).equals(path) ? null : path;
    }

    /** Takes the offset of an earlier file of this name that this task knew. It is newer than any stored one. */
    void inheritOffset(FileOffset earlier, boolean earlierWentMissing) {
        offset = earlier;
        offsetLookedUp = true;
        mayHaveBeenRemoved = earlierWentMissing;
    }

    /**
     * A scan has found the file. Returns true if it is new, changed or back. While the file is QUEUED, READING or
     * CLEANING, changes are left for its job to notice.
     */
    boolean seen(long scan, Stat stat, boolean isNew) {
        lastScan = scan;
        if (state == InputState.QUEUED || state == InputState.READING || state == InputState.CLEANING) {
            return false;
        }
        FileAttributes current = stat.isFile() ? FileAttributes.of(stat) : NOT_A_FILE;
        boolean changed = isNew || state == InputState.MISSING || !current.equals(attributes);
        if (changed) {
            // A file that was young enough stays so, however long it has had to wait.
            long before = attributes.modifiedNanos();
            boolean writtenWhileWaiting = state == InputState.SETTLING && stat.modifiedNanos() > before;
            boolean staysYoung = !isNew && !tooOld && (stat.modifiedNanos() == before || writtenWhileWaiting);
            setTooOld(!staysYoung && files.source.isTooOld(stat));
            attributes = current;
            endsInNuls = false;
            // An earlier task that froze may have cleaned the file up, so even the same bytes can be a new upload.
            mayHaveBeenRemoved |= inode != 0 && inode != stat.inode();
            moveTo(stat.isFile() ? InputState.SETTLING : InputState.IDLE);
        }
        inode = stat.inode();
        return changed;
    }

    void scanEnded(long scan) {
        if (lastScan < scan && (state == InputState.SETTLING || state == InputState.IDLE)) {
            moveTo(InputState.MISSING);
        }
    }

    void settled() {
        moveTo(InputState.QUEUED);
    }

    /** Starts the settle time from now. */
    void settleAgain() {
        moveTo(InputState.SETTLING);
    }

    /** The file ends in {@link NulPadding}, so it waits for the rest of the long settle time. */
    void settleLonger() {
        long unchangedSinceMillis = sinceMillis;
        endsInNuls = true;
        moveTo(InputState.SETTLING);
        sinceMillis = unchangedSinceMillis;
    }

    void lookedUp(@Nullable FileOffset stored) {
        offset = stored == null ? null : stored.withAssumedEvidence(files.source.settings());
        offsetLookedUp = true;
        offsetFromStore = stored != null;
        matchedStoredOffset = hasAttributesOfOffset();
    }

    void setTooOld(boolean value) {
        files.count(this, -1);
        tooOld = value;
        files.count(this, 1);
    }

    /** The file is too old, is skipped or cannot be read, and is looked at again only if it changes. */
    void leaveAlone() {
        moveTo(InputState.IDLE);
    }

    void markMissing() {
        moveTo(InputState.MISSING);
    }

    void startReading() {
        moveTo(InputState.READING);
    }

    void hashed() {
        needsRehash = false;
    }

    /** The file's bytes have proved to be the known version's, so the offset gets the file's present attributes. */
    FileOffset keepVersion(FileOffset known) {
        touched |= !hasAttributesOfOffset();
        offset = known.withAttributes(attributes);
        return offset;
    }

    void sendingFromStart() {
        touched = false;
    }

    /** The file's records up to this offset are in the batch. */
    void recordsSent(FileOffset reached, Acks theirAcks) {
        offset = reached;
        acks = theirAcks;
        offsetFromStore = false;
        lastSendFailed = false;
        mayHaveBeenRemoved = false;
    }

    void finishReading() {
        failures = 0;
        moveTo(InputState.SENT);
    }

    void alreadySent() {
        moveTo(acks == null && !files.source.settings().cleansUp() ? InputState.IDLE : InputState.SENT);
    }

    /** Gives up a partly sent version, if there is one, with a marker that makes sinks drop what they have staged. */
    void abandon(PollBatch batch, String reason) {
        if (offset != null && offset.state() == SendState.READING) {
            offset = offset.closed();
            acks = null;
            FileVersion version = offset.version();
            boolean asBytes = files.source.settings().recordOptions.bytes();
            LineRecord marker = RecordSplitter.abort(version.fileId(), offset.cursor(), asBytes);
            batch.add(FileOffset.partition(name), offset.stored(), version.key(name), marker, new Acks());
            warn("abandoned at line " + offset.cursor().line() + ": " + reason);
        }
    }

    /** Connect has reported on every record of the version in the offset. */
    void acknowledged(Acks all, boolean refused) {
        boolean scattered = !refused && all.isScattered();
        acks = null;
        lastSendFailed = refused;
        if (scattered && offset != null) {
            offset = offset.withEvidence(offset.evidence().with(all));
        }
        if (state == InputState.SENT && (scattered || (refused && touched))) {
            moveTo(InputState.SETTLING);
        } else if (state == InputState.SENT && (refused || all.lastDropped())) {
            moveTo(InputState.IDLE);
        } else if (state == InputState.SENT) {
            alreadySent();
        }
    }

    void offsetTimedOut() {
        lastSendFailed = true;
        moveTo(InputState.SETTLING);
    }

    void startCleanup() {
        moveTo(InputState.CLEANING);
    }

    /** The file is not the one that was sent, though it may have the same attributes. */
    void cleanupFoundChange() {
        needsRehash = true;
        moveTo(InputState.SETTLING);
    }

    void cleanupFailed(IOException cause, boolean isGone) {
        mayHaveBeenRemoved = true;
        if (isGone) {
            moveTo(InputState.MISSING);
        } else {
            retryLater("cleaned up, though Kafka holds it", cause);
        }
    }

    /** Has the file tried again after a pause. The first failure is a warning, and a lasting one is an error. */
    void retryLater(String action, IOException failure) {
        // Each try reads the whole file, so the pause of a file that keeps failing grows past the usual limit.
        int factor = Math.min(MAX_BACKOFF_FACTOR, Math.max(1, ++failures - FAILURES_UNTIL_LONGER_BACKOFF));
        notBeforeMillis = files.source.now() + factor * Backoff.millisAfter(failures);
        moveTo(InputState.SETTLING);
        String reason = "cannot be " + action + ": " + Printable.cause(failure) + ". It is tried again";
        if (failures == 1) {
            warn(reason);
        } else if (failures == FAILURES_UNTIL_FAILED && !offsetIs(SendState.DONE)) {
            files.source.metrics().rejected(name, reason);
        }
    }

    private void moveTo(InputState next) {
        files.count(this, -1);
        if (next != InputState.QUEUED && next != InputState.READING) {
            sinceMillis = files.source.now();
        }
        state = next;
        files.count(this, 1);
    }
}
