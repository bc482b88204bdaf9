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

/** A file being written in the owner's folder. It holds no handle or buffer of its own. */
public final class StagedFile extends OutputStream {
    private enum StagedState {
        UNCREATED,
        /** From a checkpoint. There may be more bytes on disk than it counts. */
        INHERITED,
        /** The same, and a stalled former owner may hold it open and write more. */
        SHARED,
        PREPARED
    }

    private final PendingCommit stage;
    private String name;
    private StagedState state;
    private long length;
    private long keptLength;
    private boolean unsynced;

    public StagedFile(PendingCommit stage) {
        this.stage = stage;
        this.name = stage.epoch.newName("staged");
        this.state = StagedState.UNCREATED;
    }

    public StagedFile(PendingCommit stage, Checkpoint.SavedStagedFile stored, boolean formerOwnerMayWrite) {
        this.stage = stage;
        this.name = stored.name();
        this.state = stored.shared() || formerOwnerMayWrite ? StagedState.SHARED : StagedState.INHERITED;
        this.length = stored.length();
        this.keptLength = stored.length();
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int count) throws IOException {
        touch();
        stage.staging.append(this, bytes, offset, count);
        length += count;
    }

    /** Has the file on disk, the owner's alone and of its exact length by the next checkpoint. */
    public void touch() {
        if (!unsynced) {
            unsynced = true;
            stage.written(this);
        }
    }

    /** Takes back the bytes past this length. */
    public void truncate(long kept) throws IOException {
        touch();
        stage.staging.finish(this);
        length = kept;
        keptLength = kept;
        state = StagedState.INHERITED;
    }

    public void discard() throws IOException {
        if (unsynced) {
            stage.staging.finish(this);
        }
        stage.discard(name);
    }

    public long length() {
        return length;
    }

    Path path() {
        return stage.epoch.file(name);
    }

    public Checkpoint.SavedStagedFile stored() {
        return new Checkpoint.SavedStagedFile(name, length, state == StagedState.SHARED);
    }

    void synced() {
        unsynced = false;
    }

    boolean isPrepared() {
        return state == StagedState.PREPARED;
    }

    /** For {@link WriteBufferPool}, which calls {@link #prepare} next. */
    Disk.Handle open() throws IOException {
        return switch (state) {
            case UNCREATED -> stage.disk.open(path(), Disk.Access.CREATE);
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
        String copy = stage.epoch.newName("staged");
        try (Disk.Handle from = openExisting(Disk.Access.READ);
                Disk.Handle to = stage.disk.open(stage.epoch.file(copy), Disk.Access.CREATE)) {
            requireKeptBytes(from);
            DiskFiles.copy(from, 0, to, 0, keptLength);
        }
        stage.discard(name);
        name = copy;
        return stage.disk.open(path(), Disk.Access.UPDATE);
    }

    private Disk.Handle openExisting(Disk.Access access) throws IOException {
        try {
            return stage.disk.open(path(), access);
        } catch (NoSuchFileException e) {
            if (stage.epoch.fileNames().contains(name)) {
                throw e;
            }
            throw new UnreadableStateException("the staged file " + Printable.quoted(path()) + " was deleted");
        }
    }

    /** A caching mount can show an old size for a while, so this is worth another try. */
    private void requireKeptBytes(Disk.Handle handle) throws IOException {
        long size = handle.size();
        if (size < keptLength) {
            throw new IOException(
                    "the staged file " + path() + " has " + size + " bytes, though " + keptLength + " were synced");
        }
    }
}
