package io.recsep.connect.sink.internal.stage;

import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.connect.sink.internal.state.Epoch;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The files in one owner's folder, and what has happened to them since its last checkpoint. */
public final class PendingCommit {
    public final Disk disk;
    public final Epoch epoch;
    public final WriteBufferPool buffers;

    private final Set<StagedFile> written = new LinkedHashSet<>();
    private final List<Path> created = new ArrayList<>();
    private final List<Path> obsolete = new ArrayList<>();

    public PendingCommit(Disk disk, Epoch epoch, WriteBufferPool buffers) {
        this.disk = disk;
        this.epoch = epoch;
        this.buffers = buffers;
    }

    void written(StagedFile file) {
        written.add(file);
    }

    /** Writes a small file that the next checkpoint can name, and returns its name. */
    public String create(String kind, byte[] content) throws IOException {
        String name = epoch.newName(kind);
        DiskFiles.create(disk, epoch.file(name), content);
        created.add(epoch.file(name));
        return name;
    }

    /** Deletes a file once a checkpoint that does not name it is stored. */
    public void discard(String name) {
        obsolete.add(epoch.file(name));
    }

    /** Writes out every buffered byte. That can rename a staged file, so it comes before the checkpoint is drawn up. */
    public void flush() throws IOException {
        for (StagedFile file : written) {
            buffers.finish(file);
        }
    }

    public void store(Checkpoint checkpoint) throws IOException {
        List<Path> unsynced = new ArrayList<>(created);
        written.forEach(file -> unsynced.add(file.path()));
        epoch.store(checkpoint, unsynced);
        written.forEach(StagedFile::synced);
        written.clear();
        created.clear();
        for (Path file : obsolete) {
            disk.delete(file);
        }
        obsolete.clear();
    }
}
