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
    private final AckTracker deliveries;
    private final InputFile file;
    private final long unchangedSinceMillis;

    private @Nullable OpenInput input;
    private @Nullable FileInspector inspection;
    private @Nullable FileRecordReader sending;

    SendJob(SourceContext source, InputFiles files, AckTracker deliveries, InputFile file) {
        this.source = source;
        this.settings = source.settings();
        this.files = files;
        this.deliveries = deliveries;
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
        DiskFiles.closeQuietly(inspection);
        DiskFiles.closeQuietly(sending);
        DiskFiles.closeQuietly(input);
    }

    private void advance(PollBatch batch) throws IOException {
        if (input == null) {
            input = OpenInput.open(source, file.path(source), file.stamp);
            if (!resume(input) && !settlesLonger(input)) {
                inspection = new FileInspector(settings, input.handle(), file.stamp.size());
            }
        } else if (sending != null) {
            if (sending.step(batch)) {
                files.succeeded(file);
                deliveries.sent(file);
            }
        } else if (inspection != null && inspection.step(batch)) {
            inspected(input, inspection, batch);
        }
    }

    private boolean resume(OpenInput input) throws IOException {
        FileOffset offset = file.offset;
        if (offset == null
                || file.suspect
                || offset.state() == FileOffset.SendState.CLOSED
                || offset.version().reading() != settings.readingDigest
                || !offset.version().stamp().equals(file.stamp)
                || offset.version().contents().sample() != HashingInput.sample(input.handle(), file.stamp.size())) {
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
        file.padded = true;
        files.move(file, InputState.SETTLING);
        file.sinceMillis = unchangedSinceMillis;
        return true;
    }

    private void inspected(OpenInput input, FileInspector inspection, PollBatch batch) throws IOException {
        if (inspection.isBinary() && settings.onBinary == OnBinary.SKIP) {
            String advice = inspection.isUnexpandedGzip()
                    ? "it is gzip; file.compression=auto reads it"
                    : "it is binary; on.binary=copy carries it, and on.binary=text reads it as lines";
            input.requireUnchanged();
            files.abandon(file, batch, "it changed while it was read");
            source.metrics().skipped(file.name, advice);
            files.move(file, InputState.RESTING);
            return;
        }
        ContentInfo contents = inspection.contents();
        input.requireUnchanged();
        file.suspect = false;
        FileOffset known = file.offset;
        if (known != null && isSameVersion(known, contents)) {
            FileOffset restamped = known.restamped(file.stamp);
            file.touched |= !known.version().stamp().equals(file.stamp);
            if (mayHaveMissedAVersion(known)) {
                files.sayTakenForTouched(file);
            }
            file.offset = restamped;
            if (known.state() == FileOffset.SendState.DONE && !deliveries.lacksProof(file)) {
                deliveries.alreadySent(file);
            } else {
                sendKnown(input, restamped);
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
                file.stamp,
                contents,
                known == null ? Long.MIN_VALUE : known.version().order());
        InputFile twin = twin(version.key(file.name));
        boolean waits = twin != null && isBusy(twin, batch);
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
        if (twin != null && twin.state != InputState.MISSING && hasKey(twin, version.key(file.name))) {
            source.metrics()
                    .warning(
                            file.name,
                            "it has the same key as " + Printable.quoted(twin.name)
                                    + ", since file.compression=auto takes .gz off a key, so at a sink one replaces the other. Rename or exclude one");
        }
        if (!contents.binary()) {
            source.reportCharset(file.name, inspection.verdict());
        }
        if (file.oddPath != null) {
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
        boolean untouched = version.stamp().equals(file.stamp); // only a stale cache made it seem changed
        boolean mayBeDroppedAgain = settings.cleansUp() && (file.inherited || file.mayHaveLeft);
        boolean mayBeBack = version.replaces() && mayHaveMissedAVersion(known);
        return switch (known.state()) {
            case DONE -> untouched || !(mayBeDroppedAgain || mayBeBack || file.sentInVain);
            case READING -> (untouched || !file.inherited) && version.reading() == settings.readingDigest;
            case CLOSED -> false;
        };
    }

    private boolean hasBytesOf(FileOffset known, ContentInfo contents) {
        return known.version().contents().hash() == contents.hash()
                && known.version().stamp().size() == file.stamp.size();
    }

    /**
     * Another version may have been sent just before a crash took its offset, and the file then got its old bytes back.
     * That cannot be told from a touch, so only a file that has had several versions is sent again for it.
     */
    private boolean mayHaveMissedAVersion(FileOffset known) {
        return file.inherited
                && !file.confirmed
                && !settings.requiresExactlyOnce
                && known.version().stamp().modifiedNanos() != file.stamp.modifiedNanos();
    }

    /** Asked of a file that is taken for a new version. */
    private boolean mayBeSentTwice(FileOffset known, ContentInfo contents) {
        return (file.inherited || file.mayHaveLeft)
                && known.state() != FileOffset.SendState.READING
                && known.version().contents().hash() == contents.hash()
                && known.version().stamp().modifiedNanos() == file.stamp.modifiedNanos();
    }

    /**
     * If only the times are new, a task that froze may yet finish the old version and clean it up before the new one
     * starts. An abort marker would then leave a sink with neither. Exactly-once fences such a task.
     */
    private boolean mayYetBeFinished(FileOffset known, ContentInfo contents) {
        return known.state() == FileOffset.SendState.READING
                && !settings.requiresExactlyOnce
                && hasBytesOf(known, contents)
                && known.version().reading() == settings.readingDigest;
    }

    /** The other file that may have this key: a file and its gzip share one. */
    private @Nullable InputFile twin(String key) {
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
    private boolean isBusy(InputFile twin, PollBatch batch) {
        if (twin.state == InputState.MISSING) {
            files.abandon(twin, batch, "it is gone");
        }
        return twin.offsetIs(FileOffset.SendState.READING);
    }

    /** Goes on from an offset, or else from the start under the same id, which a sink that has it all takes for a replay. */
    private void sendKnown(OpenInput input, FileOffset offset) {
        AckEvidence proof = offset.proof();
        if (offset.state() == FileOffset.SendState.DONE || deliveries.lacksProof(file)) {
            if (proof.scattered() && file.inherited) {
                source.metrics().warning(file.name, AckTracker.SCATTERED);
            } else {
                source.metrics()
                        .info(
                                file.name,
                                "is sent again from its start, since nothing proves that this topic has all that was sent");
            }
            // A partitioner that ignores keys scatters every try, so a file is sent again for that only once.
            sendFromStart(input, offset.version(), !proof.scattered());
        } else {
            Acks receipt = file.receipt != null ? file.receipt : newReceipt(true, proof.landing());
            sending = new FileRecordReader(source, file, input, offset.proving(proof.continued(settings)), receipt);
        }
    }

    private void sendFromStart(OpenInput input, FileVersion version, boolean expectsOnePartition) {
        file.touched = false;
        SplitCursor start = SplitCursor.start(version.contents().bomLength());
        FileOffset none =
                new FileOffset(version, start, FileOffset.SendState.READING, AckEvidence.beforeFirstRecord(settings));
        sending = new FileRecordReader(source, file, input, none, newReceipt(expectsOnePartition, null));
    }

    private Acks newReceipt(boolean expectsOnePartition, Acks.@Nullable Landing earlier) {
        return new Acks(
                expectsOnePartition && !settings.transformsMayScatter, settings.transformsMayScatter ? null : earlier);
    }

    private void unreadable(PollBatch batch, String reason) {
        if (settings.errorPath.isEmpty() || file.offsetIs(FileOffset.SendState.READING)) {
            source.metrics().rejected(file.name, reason);
            files.move(file, InputState.RESTING);
            return;
        }
        cancel();
        batch.spend(file.stamp.size());
        deliveries.cleaner().setAside(file, settings.errorPath.get(), reason);
    }
}
