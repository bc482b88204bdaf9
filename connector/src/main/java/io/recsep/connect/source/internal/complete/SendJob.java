package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.SourceConfigDef.OnBinary;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.complete.FileOffset.SendState;
import io.recsep.connect.source.internal.complete.InputFile.InputState;
import io.recsep.connect.source.internal.emit.Acks;
import io.recsep.connect.source.internal.emit.PollBatch;
import io.recsep.internal.io.BadArchiveException;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.record.SplitCursor;
import io.recsep.internal.regex.RunawayRegexException;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sends a settled file. It resumes from the file's offset if the file is unchanged. Otherwise it inspects the file,
 * decides whether it is the known version or a new one, and sends what is left to send.
 */
final class SendJob implements FileJob {
    private final SourceContext source;
    private final SourceSettings settings;
    private final InputFiles files;
    private final AckTracker ackTracker;
    private final Cleaner cleaner;
    private final InputFile file;

    private @Nullable OpenInput input;
    private @Nullable FileInspector inspector;
    private @Nullable FileRecordReader reader;

    SendJob(SourceContext source, InputFiles files, AckTracker ackTracker, Cleaner cleaner, InputFile file) {
        this.source = source;
        this.settings = source.settings();
        this.files = files;
        this.ackTracker = ackTracker;
        this.cleaner = cleaner;
        this.file = file;
        file.startReading();
    }

    @Override
    public boolean step(PollBatch batch) {
        try {
            advance(batch);
        } catch (HashingInput.ChangedException e) {
            file.settleAgain();
        } catch (FileRecordReader.ContentChangedException e) {
            file.abandon(batch, Printable.cause(e));
            file.settleAgain();
        } catch (NoSuchFileException e) {
            if (file.offsetIs(SendState.READING)) {
                file.warn("went away while it was sent; it goes on if it is back within offset.retention.ms");
            }
            file.markMissing();
        } catch (BadArchiveException e) {
            unreadable(
                    batch, Printable.cause(e) + (e.isOverLimit() ? "; file.compression.max.ratio sets the limit" : ""));
        } catch (AccessDeniedException e) {
            unreadable(batch, "this worker may not read it; fix its owner or permissions");
        } catch (IOException e) {
            if (e.getCause() instanceof RunawayRegexException) { // it would stop at the same line on every try
                unreadable(batch, Printable.cause(e));
            } else {
                file.retryLater("read", e);
            }
        }
        if (file.state() == InputState.READING) {
            return false;
        }
        cancel();
        return true;
    }

    @Override
    public void cancel() {
        DiskFiles.closeQuietly(inspector);
        DiskFiles.closeQuietly(reader);
        DiskFiles.closeQuietly(input);
    }

    private void advance(PollBatch batch) throws IOException {
        if (input == null) {
            input = OpenInput.open(source, file.path(), file.attributes());
            if (!resume(input) && !settlesLonger(input)) {
                inspector = new FileInspector(input);
            }
        } else if (reader != null) {
            if (reader.step(batch)) {
                ackTracker.sent(file);
            }
        } else if (inspector != null && inspector.step(batch)) {
            inspected(input, inspector, batch);
        }
    }

    private boolean resume(OpenInput input) throws IOException {
        FileOffset offset = file.offset();
        if (offset == null
                || !file.matchesOffset()
                || offset.state() == SendState.CLOSED
                || offset.version().readSettings() != settings.readSettingsDigest
                || offset.version().contents().sample() != HashingInput.sample(input)) {
            return false;
        }
        sendKnown(input, offset);
        return true;
    }

    /** Sends a file that ends in NULs back to settle, for the rest of the longer time. */
    private boolean settlesLonger(OpenInput input) throws IOException {
        if (source.now() - file.sinceMillis() >= settings.longSettleMillis() || !NulPadding.isIn(input, settings)) {
            return false;
        }
        file.settleLonger();
        return true;
    }

    private void inspected(OpenInput input, FileInspector inspector, PollBatch batch) throws IOException {
        if (inspector.isBinary() && settings.onBinary == OnBinary.SKIP) {
            String advice = inspector.isUnexpandedGzip()
                    ? "it is gzip; file.compression=auto reads it"
                    : "it is binary; on.binary=copy carries it, and on.binary=text reads it as lines";
            input.requireUnchanged();
            file.abandon(batch, "it changed while it was read");
            source.metrics().skipped(file.name, advice);
            file.leaveAlone();
            return;
        }
        ContentInfo contents = inspector.contents();
        input.requireUnchanged();
        file.hashed();
        FileOffset known = file.offset();
        if (known == null || !isSameVersion(known, contents)) {
            sendNewVersion(input, inspector, contents, batch);
            return;
        }
        if (file.mayHaveMissedAVersion(known)) {
            files.warnTouched(file);
        }
        FileOffset updated = file.keepVersion(known);
        if (known.state() == SendState.DONE && !file.needsResend()) {
            ackTracker.alreadySent(file);
        } else {
            sendKnown(input, updated);
        }
    }

    private void sendNewVersion(OpenInput input, FileInspector inspector, ContentInfo contents, PollBatch batch) {
        FileOffset known = file.offset();
        if (known != null && mayBeSentTwice(known, contents)) {
            file.warn("has the bytes and the modification time that were sent before, but it has been away or its"
                    + " change time is new. A new upload and a change of owner, mode or links look the"
                    + " same, so it is sent as a new version");
        }
        long earlierOrder = known == null ? Long.MIN_VALUE : known.version().order();
        FileVersion version = FileVersion.of(settings, file.name, file.attributes(), contents, earlierOrder);
        InputFile sameKey = otherWithKey(version.key(file.name));
        boolean waits = sameKey != null && isPartlySent(sameKey, batch);
        if (known != null && !waits && mayYetBeFinished(known, contents)) {
            file.warn("got a new time after its offset was stored at line "
                    + known.cursor().line()
                    + ", so it starts again as a new version. A sink may publish both");
        } else {
            file.abandon(batch, "it changed while it was read");
        }
        if (waits) {
            file.settleAgain();
            return;
        }
        if (sameKey != null && sameKey.state() != InputState.MISSING && hasKey(sameKey, version.key(file.name))) {
            file.warn("it has the same key as " + Printable.quoted(sameKey.name) + ", since file.compression=auto takes"
                    + " .gz off a key, so at a sink one replaces the other. Rename or exclude one");
        }
        if (!contents.binary()) {
            source.reportCharset(file.name, inspector.detection());
            inspector.doubts().forEach(doubt -> file.warn(doubt.message()));
        }
        if (!file.path().equals(source.resolve(file.name))) {
            file.warn("its name is not UTF-8, so its key shows the odd bytes as %XX");
        }
        sendFromStart(input, version, true);
    }

    /**
     * Tells whether the file is the version in the offset, perhaps with new times. The same bytes are not enough if
     * that version may have been abandoned or cleaned up, as after a restart: they may have been uploaded again.
     */
    private boolean isSameVersion(FileOffset known, ContentInfo contents) {
        FileVersion version = known.version();
        if (!hasBytesOf(known, contents)) {
            return false;
        }
        boolean untouched = file.hasAttributesOfOffset(); // only a stale cache made it seem changed
        boolean mayBeUploadedAgain = settings.cleansUp() && file.mayBeNewUpload();
        // Most such files were only touched, so one is sent again only if it has had several versions before.
        boolean mayBeBack = version.replaces() && file.mayHaveMissedAVersion(known);
        return switch (known.state()) {
            case DONE -> untouched || !(mayBeUploadedAgain || mayBeBack || file.lastSendFailed());
            case READING ->
                (untouched || !file.isOffsetFromStore()) && version.readSettings() == settings.readSettingsDigest;
            case CLOSED -> false;
        };
    }

    private boolean hasBytesOf(FileOffset known, ContentInfo contents) {
        return known.version().contents().hash() == contents.hash()
                && known.attributes().size() == file.attributes().size();
    }

    /** Tells whether a new version may really be the known one, after a {@code chmod} or some time away. */
    private boolean mayBeSentTwice(FileOffset known, ContentInfo contents) {
        return file.mayBeNewUpload()
                && known.state() != SendState.READING
                && known.version().contents().hash() == contents.hash()
                && known.attributes().modifiedNanos() == file.attributes().modifiedNanos();
    }

    /**
     * Tells whether an earlier task that froze may still finish the known version and clean it up before the new one
     * starts. It can if only the file's times are new. An abort marker would then leave a sink with neither version.
     * Exactly-once fences such a task.
     */
    private boolean mayYetBeFinished(FileOffset known, ContentInfo contents) {
        return known.state() == SendState.READING
                && !settings.requiresExactlyOnce
                && hasBytesOf(known, contents)
                && known.version().readSettings() == settings.readSettingsDigest;
    }

    /** Returns the other file that may have this key, as {@code a.csv.gz} for {@code a.csv}, or null. */
    private @Nullable InputFile otherWithKey(String key) {
        if (!settings.expandsGzip) {
            return null;
        }
        return Stream.of("", ".gz", ".GZ", ".Gz", ".gZ")
                .map(suffix -> files.get(key + suffix))
                .filter(other -> other != null && !other.equals(file))
                .findFirst()
                .orElse(null);
    }

    private static boolean hasKey(InputFile sent, String key) {
        FileOffset offset = sent.offset();
        return offset != null && offset.version().key(sent.name).equals(key);
    }

    /** Two files with one key must take turns: a sink takes the start of one to mean that the other is abandoned. */
    private boolean isPartlySent(InputFile sameKey, PollBatch batch) {
        if (sameKey.state() == InputState.MISSING) {
            sameKey.abandon(batch, "it is gone");
        }
        return sameKey.offsetIs(SendState.READING);
    }

    /** Resumes at the offset, or starts again under the same id, which a sink that has the file treats as a replay. */
    private void sendKnown(OpenInput input, FileOffset offset) {
        AckEvidence evidence = offset.evidence();
        if (offset.state() == SendState.DONE || file.needsResend()) {
            if (evidence.scattered() && file.isOffsetFromStore()) {
                file.warn(AckTracker.SCATTERED);
            } else {
                String reason = "nothing proves that this topic has all that was sent";
                source.metrics().info(file.name, "is sent again from its start, since " + reason);
            }
            // A partitioner that ignores keys would scatter every try, so the second try may use several partitions.
            sendFromStart(input, offset.version(), !evidence.scattered());
        } else {
            Acks acks = Objects.requireNonNullElse(file.acks(), newAcks(true, evidence.lastWritten()));
            reader = new FileRecordReader(source, file, input, offset.withEvidence(evidence.continued(settings)), acks);
        }
    }

    private void sendFromStart(OpenInput input, FileVersion version, boolean expectsOnePartition) {
        file.sendingFromStart();
        SplitCursor start = SplitCursor.start(version.contents().bomLength());
        FileOffset none = new FileOffset(version, start, SendState.READING, AckEvidence.beforeFirstRecord(settings));
        reader = new FileRecordReader(source, file, input, none, newAcks(expectsOnePartition, null));
    }

    private Acks newAcks(boolean expectsOnePartition, Acks.@Nullable Location earlier) {
        return settings.transformsMayScatter ? new Acks() : new Acks(expectsOnePartition, earlier);
    }

    private void unreadable(PollBatch batch, String reason) {
        if (settings.errorPath.isEmpty() || file.offsetIs(SendState.READING)) {
            source.metrics().rejected(file.name, reason);
            file.leaveAlone();
            return;
        }
        cancel();
        batch.addCost(file.attributes().size());
        cleaner.moveToErrorFolder(file, settings.errorPath.get(), reason);
    }
}
