package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.SourceConfigDef.CleanupPolicy;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.emit.PollBatch;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Publisher;
import io.recsep.internal.io.Retries;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Moves or deletes a file that Kafka holds, after reading it once more to see that it is still that file. */
final class CleanupJob implements FileJob {
    private static final int STEP_BYTES = 256 * 1024;

    interface CleanupListener {
        void removed();

        /** It is not the file that was sent, and it is under its own name or beside it. */
        void differs();

        void failed(IOException cause);
    }

    private final SourceContext source;
    private final Disk disk;
    private final CleanupName claim;
    private final Path ownPath;
    private final CleanupListener outcome;

    private final boolean foundHidden;
    private Path path;
    private FileAttributes stamp;
    private @Nullable OpenInput input;
    private @Nullable HashingInput hashing;
    private @Nullable FileMover relocation;

    /** @param path the file's own path, or its hidden one if a crash left it there */
    CleanupJob(
            SourceContext source,
            CleanupName claim,
            Path ownPath,
            Path path,
            FileAttributes stamp,
            CleanupListener outcome) {
        this.source = source;
        this.disk = source.disk();
        this.claim = claim;
        this.ownPath = ownPath;
        this.foundHidden = !path.equals(ownPath);
        this.path = path;
        this.stamp = stamp;
        this.outcome = outcome;
    }

    @Override
    public boolean step(PollBatch batch) {
        try {
            if (!advance(batch)) {
                return false;
            }
        } catch (HashingInput.ChangedException e) {
            giveBack();
        } catch (IOException e) {
            outcome.failed(e);
        }
        cancel();
        return true;
    }

    @Override
    public void cancel() {
        DiskFiles.closeQuietly(input);
        DiskFiles.closeQuietly(relocation);
    }

    private boolean advance(PollBatch batch) throws IOException {
        if (relocation != null) {
            if (!relocation.step(batch)) {
                return false;
            }
            outcome.removed();
            return true;
        }
        if (claim.wentElsewhere(source.settings())) {
            giveBack();
            return true;
        } else if (input == null || hashing == null) {
            input = OpenInput.open(source, path, stamp);
            hashing = input.from(0);
        }
        int length = (int) Math.min(STEP_BYTES, stamp.size() + 1);
        batch.spend(length / FileInspector.CHEAPER);
        if (hashing.readNBytes(new byte[length], 0, length) == length) {
            return false;
        }
        hashing.requireEnd();
        Stat verified = input.requireUnchanged();
        input.close();
        input = null;
        if (!claim.isFor(hashing.hash(), stamp)) {
            throw new HashingInput.ChangedException();
        }
        return hide(verified) && dispose();
    }

    /** Returns false if what is now hidden may be another file, and so has to be read again. */
    private boolean hide(Stat verified) throws IOException {
        Path hidden = claim.hiddenPath(ownPath);
        if (path.equals(hidden)) {
            return true;
        }
        disk.rename(path, hidden);
        path = hidden;
        Stat after = source.stat(hidden);
        if (after == null) {
            throw new NoSuchFileException(hidden.toString());
        }
        stamp = FileAttributes.of(after);
        return after.inode() == verified.inode()
                && after.size() == verified.size()
                && after.modifiedNanos() == verified.modifiedNanos();
    }

    private boolean dispose() throws IOException {
        SourceSettings settings = source.settings();
        Path finished = settings.cleanupPolicy == CleanupPolicy.MOVE ? settings.finishedPath.orElseThrow() : null;
        // The marker goes first: one that stayed would vouch for the next upload before it is complete.
        if (settings.readySuffix.isPresent() && (path.equals(ownPath) || disk.stat(ownPath) == null)) {
            Cleaner.removeMarker(source, claim.name(), finished);
        }
        if (finished != null) {
            relocation = new FileMover(source, path, FileNames.resolve(finished, claim.name()));
            return false;
        }
        disk.delete(path);
        outcome.removed();
        return true;
    }

    private void giveBack() {
        try {
            if (!path.equals(ownPath)) {
                if (foundHidden && source.settings().cleanupPolicy == CleanupPolicy.MOVE) {
                    Path wanted =
                            FileNames.resolve(source.settings().finishedPath.orElseThrow(), claim.name());
                    new FileMover(source, path, wanted).clearDrafts();
                }
                unhide();
            }
            outcome.differs();
        } catch (IOException e) {
            outcome.failed(e);
        }
    }

    /** A link, unlike a rename, cannot replace a file that is uploaded at this moment. */
    private void unhide() throws IOException {
        FileSystemException refusal = Retries.refusalOf(this::linkBack);
        if (refusal instanceof NoSuchFileException) {
            throw refusal;
        } else if (refusal != null) { // the name is taken, or the storage has no links
            FileMover.run(
                    source,
                    path,
                    refusal instanceof FileAlreadyExistsException ? FileMover.suffixed(source, ownPath) : ownPath);
            return;
        }
        disk.sync(List.of(Publisher.parent(ownPath)));
        disk.delete(path);
        disk.sync(List.of(Publisher.parent(ownPath))); // or a power cut could have it given back twice
    }

    private void linkBack() throws IOException {
        try {
            disk.link(path, ownPath);
        } catch (FileAlreadyExistsException e) {
            if (!isLinked()) {
                throw e;
            }
        }
    }

    /** Tells whether an earlier try got as far as the link. */
    private boolean isLinked() throws IOException {
        Stat hidden = disk.stat(path);
        Stat own = disk.stat(ownPath);
        return hidden != null && own != null && hidden.inode() != 0 && hidden.inode() == own.inode();
    }
}
