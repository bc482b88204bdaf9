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
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Deletes or moves a file that was sent; no other class does. It hashes the file again, renames it to its {@link
 * CleanupName}, and calls {@link #deleteOrMove}. A file that proves not to be the one that was sent is kept (K4).
 */
final class CleanupJob implements FileJob {
    private static final int STEP_BYTES = 256 * 1024;

    /** How the job ended. After {@code differs}, the file has its own name again, or that name with a suffix. */
    record Callbacks(Runnable removed, Runnable differs, Consumer<IOException> failed) {}

    private final SourceContext source;
    private final SourceSettings settings;
    private final Disk disk;
    private final CleanupName cleanupName;
    private final Path ownPath;
    private final Callbacks callbacks;

    private final boolean recovering;
    private Path path;
    private FileAttributes attributes;
    private @Nullable OpenInput input;
    private @Nullable HashingInput hashing;
    private @Nullable FileMover mover;

    /** @param path where the file is now: {@code ownPath}, or its cleanup name if a crash left it there */
    CleanupJob(
            SourceContext source,
            CleanupName cleanupName,
            Path ownPath,
            Path path,
            FileAttributes attributes,
            Callbacks callbacks) {
        this.source = source;
        this.settings = source.settings();
        this.disk = source.disk();
        this.cleanupName = cleanupName;
        this.ownPath = ownPath;
        this.recovering = !path.equals(ownPath);
        this.path = path;
        this.attributes = attributes;
        this.callbacks = callbacks;
    }

    @Override
    public boolean step(PollBatch batch) {
        try {
            if (!advance(batch)) {
                return false;
            }
        } catch (HashingInput.ChangedException e) {
            restoreName();
        } catch (IOException e) {
            callbacks.failed.accept(e);
        }
        cancel();
        return true;
    }

    @Override
    public void cancel() {
        DiskFiles.closeQuietly(input);
        DiskFiles.closeQuietly(mover);
    }

    private boolean advance(PollBatch batch) throws IOException {
        if (mover != null) {
            if (!mover.step(batch)) {
                return false;
            }
            callbacks.removed.run();
            return true;
        }
        if (cleanupName.isForOtherTopic(settings)) {
            restoreName();
            return true;
        } else if (input == null || hashing == null) {
            input = OpenInput.open(source, path, attributes);
            hashing = input.from(0);
        }
        int length = (int) Math.min(STEP_BYTES, attributes.size() + 1);
        batch.addCost(length / FileInspector.READ_COST_DIVISOR);
        if (hashing.readNBytes(new byte[length], 0, length) == length) {
            return false;
        }
        hashing.requireEnd();
        Stat verified = input.requireUnchanged();
        input.close();
        input = null;
        if (!cleanupName.matches(hashing.hash(), attributes)) {
            throw new HashingInput.ChangedException();
        }
        return renameToCleanupName(verified) && deleteOrMove();
    }

    /** Returns false if an upload may have replaced the file just before the rename, so it has to be hashed again. */
    private boolean renameToCleanupName(Stat verified) throws IOException {
        Path renamed = cleanupName.pathBeside(ownPath);
        if (path.equals(renamed)) {
            return true;
        }
        disk.rename(path, renamed);
        path = renamed;
        Stat after = source.stat(renamed);
        if (after == null) {
            throw new NoSuchFileException(renamed.toString());
        }
        attributes = FileAttributes.of(after);
        return after.inode() == verified.inode()
                && after.size() == verified.size()
                && after.modifiedNanos() == verified.modifiedNanos();
    }

    /** Returns true if the file is deleted, and false if a move has begun. */
    private boolean deleteOrMove() throws IOException {
        Path finished = settings.cleanupPolicy == CleanupPolicy.MOVE ? settings.finishedPath.orElseThrow() : null;
        // The ready marker goes first. If it stayed, the next upload would seem ready before it is complete.
        if (settings.readySuffix.isPresent() && (path.equals(ownPath) || disk.stat(ownPath) == null)) {
            Cleaner.removeMarker(source, cleanupName.name(), finished);
        }
        if (finished != null) {
            mover = new FileMover(source, path, FileNames.resolve(finished, cleanupName.name()));
            return false;
        }
        disk.delete(path);
        callbacks.removed.run();
        return true;
    }

    private void restoreName() {
        try {
            if (!path.equals(ownPath)) {
                if (recovering && settings.cleanupPolicy == CleanupPolicy.MOVE) {
                    Path wanted = FileNames.resolve(settings.finishedPath.orElseThrow(), cleanupName.name());
                    new FileMover(source, path, wanted).clearDrafts();
                }
                renameBack();
            }
            callbacks.differs.run();
        } catch (IOException e) {
            callbacks.failed.accept(e);
        }
    }

    /** Links and then deletes, since a rename could replace a file that is being uploaded at this moment. */
    private void renameBack() throws IOException {
        FileSystemException refusal = Retries.persistentFailure(this::linkBack);
        if (refusal instanceof NoSuchFileException) {
            throw refusal;
        } else if (refusal != null) { // the name is taken, or the storage has no links
            boolean taken = refusal instanceof FileAlreadyExistsException;
            FileMover.run(source, path, taken ? FileMover.suffixed(source, ownPath) : ownPath);
            return;
        }
        disk.sync(List.of(Publisher.parent(ownPath)));
        disk.delete(path);
        disk.sync(List.of(Publisher.parent(ownPath))); // or after a power cut it could be renamed back again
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
        Stat renamed = disk.stat(path);
        Stat own = disk.stat(ownPath);
        return renamed != null && own != null && renamed.inode() != 0 && renamed.inode() == own.inode();
    }
}
