package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.Batch;
import io.recsep.connect.source.internal.Receipt;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceForm.OnBinary;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.complete.InputFile.State;
import io.recsep.internal.format.Cursor;
import io.recsep.internal.io.BadArchiveException;
import io.recsep.internal.io.Handles;
import io.recsep.internal.text.Printable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;

/** Decides whether a settled file is a version that is known, resumed or new, and sends what is left of it. */
final class SendJob implements Job {
    private final SourceContext source;
    private final SourceSettings settings;
    private final InputFiles files;
    private final Deliveries deliveries;
    private final InputFile file;

    private @Nullable OpenInput input;
    private @Nullable Inspection inspection;
    private @Nullable Sending sending;

    SendJob(SourceContext source, InputFiles files, Deliveries deliveries, InputFile file) {
        this.source = source;
        this.settings = source.settings();
        this.files = files;
        this.deliveries = deliveries;
        this.file = file;
        files.move(file, State.READING);
    }

    @Override
    public boolean step(Batch batch) {
        try {
            advance(batch);
        } catch (HashingInput.ChangedException e) {
            files.move(file, State.SETTLING);
        } catch (Sending.ContentChangedException e) {
            files.abandon(file, batch, Printable.cause(e));
            files.move(file, State.SETTLING);
        } catch (NoSuchFileException e) {
            if (file.offsetIs(FileOffset.State.READING)) {
                source.metrics()
                        .warning(
                                file.name,
                                "went away while it was sent; it goes on if it is back within offset.retention.ms");
            }
            files.move(file, State.MISSING);
        } catch (BadArchiveException e) {
            unreadable(
                    batch,
                    Printable.cause(e)
                            + (Printable.cause(e).contains("expands")
                                    ? "; file.compression.max.ratio sets the limit"
                                    : ""));
        } catch (AccessDeniedException e) {
            unreadable(batch, "this worker may not read it; mend its owner or permissions");
        } catch (IOException e) {
            files.retryLater(file, "read", e);
        }
        if (file.state == State.READING) {
            return false;
        }
        cancel();
        return true;
    }

    @Override
    public void cancel() {
        Handles.closeQuietly(inspection);
        Handles.closeQuietly(sending);
        Handles.closeQuietly(input);
    }

    private void advance(Batch batch) throws IOException {
        if (input == null) {
            input = OpenInput.open(source, file.path(source), file.stamp);
            if (!resume(input)) {
                inspection = new Inspection(settings, input.handle(), file.stamp.size());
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
                || offset.state() == FileOffset.State.CLOSED
                || offset.version().reading() != settings.readingDigest
                || !offset.version().stamp().equals(file.stamp)
                || offset.version().contents().sample() != HashingInput.sample(input.handle(), file.stamp.size())) {
            return false;
        }
        // Under the same id, so a sink that has it all takes it for a replay.
        boolean again = deliveries.distrusts(file) || offset.state() == FileOffset.State.DONE;
        send(
                input,
                offset.version(),
                again ? Cursor.start(offset.version().contents().bomLength()) : offset.cursor());
        return true;
    }

    private void inspected(OpenInput input, Inspection inspection, Batch batch) throws IOException {
        if (inspection.isBinary() && settings.onBinary == OnBinary.SKIP) {
            String advice = inspection.isUnexpandedGzip()
                    ? "it is gzip; file.compression=auto reads it"
                    : "it is binary; on.binary=copy carries it, and on.binary=text reads it as lines";
            input.requireUnchanged();
            files.abandon(file, batch, "it changed while it was read");
            source.metrics().skipped(file.name, advice);
            files.move(file, State.RESTING);
            return;
        }
        Contents contents = inspection.contents();
        input.requireUnchanged();
        file.suspect = false;
        FileOffset known = file.offset;
        if (known != null && isSameVersion(known, contents)) {
            FileOffset restamped = known.restamped(file.stamp);
            file.offset = restamped;
            if (known.state() == FileOffset.State.DONE) {
                deliveries.alreadySent(file);
            } else {
                send(input, restamped.version(), known.cursor());
            }
            return;
        }
        files.abandon(file, batch, "it changed while it was read");
        FileVersion version = FileVersion.of(
                settings,
                file.name,
                file.stamp,
                contents,
                known == null ? Long.MIN_VALUE : known.version().order());
        if (keyIsBusy(version.key(file.name), batch)) {
            files.move(file, State.SETTLING);
            return;
        }
        if (!contents.binary()) {
            source.reportCharset(file.name, inspection.verdict());
        }
        if (file.oddPath != null) {
            source.metrics().warning(file.name, "its name is not UTF-8, so its key shows the odd bytes as %XX");
        }
        file.receipt = null;
        send(input, version, Cursor.start(contents.bomLength()));
    }

    /**
     * Only its times have changed. That is not enough after a restart if the version may have been abandoned or cleaned
     * up since its offset was stored: these bytes may have been dropped again.
     */
    private boolean isSameVersion(FileOffset known, Contents contents) {
        FileVersion version = known.version();
        if (version.contents().hash() != contents.hash() || version.stamp().size() != file.stamp.size()) {
            return false;
        }
        return switch (known.state()) {
            case DONE -> !(file.inherited || file.mayHaveLeft) || !settings.cleansUp();
            case READING -> !file.inherited && version.reading() == settings.readingDigest;
            case CLOSED -> false;
        };
    }

    /** A file and its gzip share a key, and a sink takes the start of one for the end of the other. */
    private boolean keyIsBusy(String key, Batch batch) {
        InputFile twin = settings.expandsGzip ? files.get(key.equals(file.name) ? key + ".gz" : key) : null;
        if (twin == null) {
            return false;
        } else if (twin.state == State.MISSING) {
            files.abandon(twin, batch, "it is gone");
        }
        return twin.offsetIs(FileOffset.State.READING);
    }

    private void send(OpenInput input, FileVersion version, Cursor from) {
        sending = new Sending(source, file, input, version, from, file.receipt == null ? new Receipt() : file.receipt);
    }

    private void unreadable(Batch batch, String reason) {
        if (settings.errorPath.isEmpty() || file.offsetIs(FileOffset.State.READING)) {
            source.metrics().rejected(file.name, reason);
            files.move(file, State.RESTING);
            return;
        }
        cancel();
        batch.spend(file.stamp.size());
        deliveries.cleaner().setAside(file, settings.errorPath.get(), reason);
    }
}
