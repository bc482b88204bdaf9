package io.recsep.connect.sink.internal.stage;

import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.connect.sink.internal.state.UnreadableStateException;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A file being written in the owner's folder. Its buffer and handle come from the {@link WriteBufferPool}. */
public final class StagedFile extends OutputStream {
    private enum StagedState {
        UNCREATED,
        /** Restored from a checkpoint, or truncated. Surplus bytes on disk are cut off before the next write (C6). */
        INHERITED,
        /** Restored, and a stalled former owner may still write to it, so it is copied before use (C4). */
        SHARED,
        PREPARED
    }

    private final PendingCommit pending;
    private String name;
    private StagedState state;
    private long length;
    private long keptLength;
    private boolean dirty;

    public StagedFile(PendingCommit pending) {
        this.pending = pending;
        this.name = pending.epoch.newName("staged");
        this.state = StagedState.UNCREATED;
    }

    public StagedFile(PendingCommit pending, Checkpoint.SavedStagedFile saved, boolean formerOwnerMayWrite) {
        this.pending = pending;
        this.name = saved.name();
        this.state = saved.shared() || formerOwnerMayWrite ? StagedState.SHARED : StagedState.INHERITED;
        this.length = saved.length();
        this.keptLength = saved.length();
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int count) throws IOException {
        markDirty();
        pending.buffers.append(this, bytes, offset, count);
        length += count;
    }

    /** Has the next commit create, copy or truncate the file as needed and sync it, even if nothing is written. */
    public void markDirty() {
        if (!dirty) {
            dirty = true;
            pending.written(this);
        }
    }

    public void truncate(long kept) throws IOException {
        markDirty();
        pending.buffers.finish(this);
        length = kept;
        keptLength = kept;
        state = StagedState.INHERITED;
    }

    public void discard() throws IOException {
        if (dirty) {
            pending.buffers.finish(this);
        }
        pending.discard(name);
    }

    public long length() {
        return length;
    }

    Path path() {
        return pending.epoch.file(name);
    }

    public Checkpoint.SavedStagedFile saved() {
        return new Checkpoint.SavedStagedFile(name, length, state == StagedState.SHARED);
    }

    void synced() {
        dirty = false;
    }

    boolean isPrepared() {
        return state == StagedState.PREPARED;
    }

    /** For {@link WriteBufferPool}, which calls {@link #prepare} next. */
    Disk.Handle open() throws IOException {
        return switch (state) {
            case UNCREATED -> pending.disk.open(path(), Disk.Access.CREATE);
            case SHARED -> openCopy();
            case INHERITED, PREPARED -> openExisting(Disk.Access.UPDATE);
        };
    }

    void prepare(Disk.Handle handle) throws IOException {
        if (state == StagedState.INHERITED) {
            requireKeptBytes(handle);
            handle.truncate(keptLength);
        }
        state = StagedState.PREPARED;
    }

    private Disk.Handle openCopy() throws IOException {
        String copy = pending.epoch.newName("staged");
        try (Disk.Handle from = openExisting(Disk.Access.READ);
                Disk.Handle to = pending.disk.open(pending.epoch.file(copy), Disk.Access.CREATE)) {
            requireKeptBytes(from);
            DiskFiles.copy(from, 0, to, 0, keptLength);
        }
        pending.discard(name);
        name = copy;
        return pending.disk.open(path(), Disk.Access.UPDATE);
    }

    private Disk.Handle openExisting(Disk.Access access) throws IOException {
        try {
            return pending.disk.open(path(), access);
        } catch (NoSuchFileException e) {
            if (pending.epoch.fileNames().contains(name)) {
                throw e;
            }
            throw new UnreadableStateException("the staged file " + Printable.quoted(path()) + " was deleted");
        }
    }

    /** Throws a plain IOException, which is retried, since a caching mount can show an old size for a while. */
    private void requireKeptBytes(Disk.Handle handle) throws IOException {
        long size = handle.size();
        if (size < keptLength) {
            throw new IOException(
                    "the staged file " + path() + " has " + size + " bytes, though " + keptLength + " were synced");
        }
    }
}
