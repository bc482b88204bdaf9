package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.SourceConfigDef.OnBinary;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.complete.InputFile.InputState;
import io.recsep.connect.source.internal.emit.Acks;
import io.recsep.connect.source.internal.emit.PollBatch;
import io.recsep.internal.io.BadArchiveException;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.record.SplitCursor;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides whether a settled file is a version that is known, resumed or new, and sends what is left of it. */
final class SendJob implements FileJob {
    private final SourceContext source;
    private final SourceSettings settings;
    private final InputFiles files;
    private final AckTracker ackTracker;
    private final InputFile file;
    private final long unchangedSinceMillis;

    private @Nullable OpenInput input;
    private @Nullable FileInspector inspector;
    private @Nullable FileRecordReader reader;

    SendJob(SourceContext source, InputFiles files, AckTracker ackTracker, InputFile file) {
        this.source = source;
        this.settings = source.settings();
        this.files = files;
        this.ackTracker = ackTracker;
        this.file = file;
        this.unchangedSinceMillis = file.sinceMillis;
        files.move(file, InputState.READING);
    }

    @Override
    public boolean step(PollBatch batch) {
        try {
            advance(batch);
        } catch (HashingInput.ChangedException e) {
            files.move(file, InputState.SETTLING);
        } catch (FileRecordReader.ContentChangedException e) {
            files.abandon(file, batch, Printable.cause(e));
            files.move(file, InputState.SETTLING);
        } catch (NoSuchFileException e) {
            if (file.offsetIs(FileOffset.SendState.READING)) {
                source.metrics()
                        .warning(
                                file.name,
                                "went away while it was sent; it goes on if it is back within offset.retention.ms");
            }
            files.move(file, InputState.MISSING);
        } catch (BadArchiveException e) {
            unreadable(
                    batch, Printable.cause(e) + (e.isOverLimit() ? "; file.compression.max.ratio sets the limit" : ""));
        } catch (AccessDeniedException e) {
            unreadable(batch, "this worker may not read it; mend its owner or permissions");
        } catch (IOException e) {
            files.retryLater(file, "read", e);
        }
        if (file.state == InputState.READING) {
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
            input = OpenInput.open(source, file.path(source), file.attributes);
            if (!resume(input) && !settlesLonger(input)) {
                inspector = new FileInspector(settings, input.handle(), file.attributes.size());
            }
        } else if (reader != null) {
            if (reader.step(batch)) {
                files.succeeded(file);
                ackTracker.sent(file);
            }
        } else if (inspector != null && inspector.step(batch)) {
            inspected(input, inspector, batch);
        }
    }

    private boolean resume(OpenInput input) throws IOException {
        FileOffset offset = file.offset;
        if (offset == null
                || file.needsRehash
                || offset.state() == FileOffset.SendState.CLOSED
                || offset.version().readSettings() != settings.readSettingsDigest
                || !offset.version().attributes().equals(file.attributes)
                || offset.version().contents().sample()
                        != HashingInput.sample(input.handle(), file.attributes.size())) {
            return false;
        }
        sendKnown(input, offset);
        return true;
    }

    /** Sends a file that ends in NULs back to settle, for the rest of the longer time. */
    private boolean settlesLonger(OpenInput input) throws IOException {
        if (source.now() - unchangedSinceMillis >= settings.longSettleMillis() || !NulPadding.isIn(input, settings)) {
            return false;
        }
        file.endsInNuls = true;
        files.move(file, InputState.SETTLING);
        file.sinceMillis = unchangedSinceMillis;
        return true;
    }

    private void inspected(OpenInput input, FileInspector inspector, PollBatch batch) throws IOException {
        if (inspector.isBinary() && settings.onBinary == OnBinary.SKIP) {
            String advice = inspector.isUnexpandedGzip()
                    ? "it is gzip; file.compression=auto reads it"
                    : "it is binary; on.binary=copy carries it, and on.binary=text reads it as lines";
            input.requireUnchanged();
            files.abandon(file, batch, "it changed while it was read");
            source.metrics().skipped(file.name, advice);
            files.move(file, InputState.IDLE);
            return;
        }
        ContentInfo contents = inspector.contents();
        input.requireUnchanged();
        file.needsRehash = false;
        FileOffset known = file.offset;
        if (known != null && isSameVersion(known, contents)) {
            FileOffset updated = known.withAttributes(file.attributes);
            file.touched |= !known.version().attributes().equals(file.attributes);
            if (mayHaveMissedAVersion(known)) {
                files.warnTouched(file);
            }
            file.offset = updated;
            if (known.state() == FileOffset.SendState.DONE && !ackTracker.needsResend(file)) {
                ackTracker.alreadySent(file);
            } else {
                sendKnown(input, updated);
            }
            return;
        }
        if (known != null && mayBeSentTwice(known, contents)) {
            source.metrics()
                    .warning(
                            file.name,
                            "has the bytes and the modification time that were sent before, but it has been away or its"
                                    + " change time is new. A new drop and a change of owner, mode or links look the"
                                    + " same, so it is sent as a new version");
        }
        FileVersion version = FileVersion.of(
                settings,
                file.name,
                file.attributes,
                contents,
                known == null ? Long.MIN_VALUE : known.version().order());
        InputFile sameKey = otherWithKey(version.key(file.name));
        boolean waits = sameKey != null && isPartlySent(sameKey, batch);
        if (known != null && !waits && mayYetBeFinished(known, contents)) {
            source.metrics()
                    .warning(
                            file.name,
                            "got a new time after its offset was stored at line "
                                    + known.cursor().line()
                                    + ", so it starts again as a new version. A sink may publish both");
        } else {
            files.abandon(file, batch, "it changed while it was read");
        }
        if (waits) {
            files.move(file, InputState.SETTLING);
            return;
        }
        if (sameKey != null && sameKey.state != InputState.MISSING && hasKey(sameKey, version.key(file.name))) {
            source.metrics()
                    .warning(
                            file.name,
                            "it has the same key as " + Printable.quoted(sameKey.name)
                                    + ", since file.compression=auto takes .gz off a key, so at a sink one replaces the other. Rename or exclude one");
        }
        if (!contents.binary()) {
            source.reportCharset(file.name, inspector.detection());
        }
        if (file.nonUtf8Path != null) {
            source.metrics().warning(file.name, "its name is not UTF-8, so its key shows the odd bytes as %XX");
        }
        sendFromStart(input, version, true);
    }

    /**
     * Only its times have changed. That is not enough after a restart if the version may have been abandoned or cleaned
     * up since its offset was stored: these bytes may have been dropped again.
     */
    private boolean isSameVersion(FileOffset known, ContentInfo contents) {
        FileVersion version = known.version();
        if (!hasBytesOf(known, contents)) {
            return false;
        }
        boolean untouched = version.attributes().equals(file.attributes); // only a stale cache made it seem changed
        boolean mayBeDroppedAgain = settings.cleansUp() && (file.offsetFromStore || file.mayHaveBeenRemoved);
        boolean mayBeBack = version.replaces() && mayHaveMissedAVersion(known);
        return switch (known.state()) {
            case DONE -> untouched || !(mayBeDroppedAgain || mayBeBack || file.mustResend);
            case READING ->
                (untouched || !file.offsetFromStore) && version.readSettings() == settings.readSettingsDigest;
            case CLOSED -> false;
        };
    }

    private boolean hasBytesOf(FileOffset known, ContentInfo contents) {
        return known.version().contents().hash() == contents.hash()
                && known.version().attributes().size() == file.attributes.size();
    }

    /**
     * Another version may have been sent just before a crash took its offset, and the file then got its old bytes back.
     * That cannot be told from a touch, so only a file that has had several versions is sent again for it.
     */
    private boolean mayHaveMissedAVersion(FileOffset known) {
        return file.offsetFromStore
                && !file.matchedStoredOffset
                && !settings.requiresExactlyOnce
                && known.version().attributes().modifiedNanos() != file.attributes.modifiedNanos();
    }

    /** Asked of a file that is taken for a new version. */
    private boolean mayBeSentTwice(FileOffset known, ContentInfo contents) {
        return (file.offsetFromStore || file.mayHaveBeenRemoved)
                && known.state() != FileOffset.SendState.READING
                && known.version().contents().hash() == contents.hash()
                && known.version().attributes().modifiedNanos() == file.attributes.modifiedNanos();
    }

    /**
     * If only the times are new, a task that froze may yet finish the old version and clean it up before the new one
     * starts. An abort marker would then leave a sink with neither. Exactly-once fences such a task.
     */
    private boolean mayYetBeFinished(FileOffset known, ContentInfo contents) {
        return known.state() == FileOffset.SendState.READING
                && !settings.requiresExactlyOnce
                && hasBytesOf(known, contents)
                && known.version().readSettings() == settings.readSettingsDigest;
    }

    /** The other file that may have this key: a file and its gzip share one. */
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
        return sent.offset != null && sent.offset.version().key(sent.name).equals(key);
    }

    /** A sink takes the start of one twin for the end of the other. */
    private boolean isPartlySent(InputFile sameKey, PollBatch batch) {
        if (sameKey.state == InputState.MISSING) {
            files.abandon(sameKey, batch, "it is gone");
        }
        return sameKey.offsetIs(FileOffset.SendState.READING);
    }

    /** Goes on from an offset, or else from the start under the same id, which a sink that has it all takes for a replay. */
    private void sendKnown(OpenInput input, FileOffset offset) {
        AckEvidence evidence = offset.evidence();
        if (offset.state() == FileOffset.SendState.DONE || ackTracker.needsResend(file)) {
            if (evidence.scattered() && file.offsetFromStore) {
                source.metrics().warning(file.name, AckTracker.SCATTERED);
            } else {
                source.metrics()
                        .info(
                                file.name,
                                "is sent again from its start, since nothing proves that this topic has all that was sent");
            }
            // A partitioner that ignores keys scatters every try, so a file is sent again for that only once.
            sendFromStart(input, offset.version(), !evidence.scattered());
        } else {
            Acks acks = file.acks != null ? file.acks : newAcks(true, evidence.lastWritten());
            reader = new FileRecordReader(source, file, input, offset.withEvidence(evidence.continued(settings)), acks);
        }
    }

    private void sendFromStart(OpenInput input, FileVersion version, boolean expectsOnePartition) {
        file.touched = false;
        SplitCursor start = SplitCursor.start(version.contents().bomLength());
        FileOffset none =
                new FileOffset(version, start, FileOffset.SendState.READING, AckEvidence.beforeFirstRecord(settings));
        reader = new FileRecordReader(source, file, input, none, newAcks(expectsOnePartition, null));
    }

    private Acks newAcks(boolean expectsOnePartition, Acks.@Nullable Location earlier) {
        return new Acks(
                expectsOnePartition && !settings.transformsMayScatter, settings.transformsMayScatter ? null : earlier);
    }

    private void unreadable(PollBatch batch, String reason) {
        if (settings.errorPath.isEmpty() || file.offsetIs(FileOffset.SendState.READING)) {
            source.metrics().rejected(file.name, reason);
            files.move(file, InputState.IDLE);
            return;
        }
        cancel();
        batch.spend(file.attributes.size());
        ackTracker.cleaner().moveToErrorFolder(file, settings.errorPath.get(), reason);
    }
}
