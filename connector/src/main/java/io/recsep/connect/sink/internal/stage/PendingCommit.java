package io.recsep.connect.sink.internal.stage;

import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.connect.sink.internal.state.Checkpoint.PublishAction;
import io.recsep.connect.sink.internal.state.Checkpoint.PublishAction.ActionType;
import io.recsep.connect.sink.internal.state.Epoch;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Collects what the next commit has to do in the owner's folder: files to sync, to publish and to delete. */
public final class PendingCommit {
    public final Disk disk;
    public final Epoch epoch;
    public final WriteBufferPool buffers;

    private final Set<StagedFile> written = new LinkedHashSet<>();
    private final List<Path> created = new ArrayList<>();
    private final List<Path> obsolete = new ArrayList<>();
    private final List<Supplier<PublishAction>> actions = new ArrayList<>();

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

    /** Has a file deleted after the next checkpoint, which no longer names it, is stored. */
    public void discard(String name) {
        obsolete.add(epoch.file(name));
    }

    public void publish(StagedFile file, String key, String target) {
        add(ActionType.PUBLISH, file, key, target, 0, "");
    }

    public void append(StagedFile file, String key, String target, long position) {
        add(ActionType.APPEND, file, key, target, position, "");
    }

    public void reject(StagedFile file, String key, String reason) {
        add(ActionType.SET_ASIDE, file, key, "", 0, reason);
    }

    private void add(ActionType kind, StagedFile file, String key, String target, long position, String reason) {
        file.markDirty();
        actions.add(() -> new PublishAction(kind, file.saved(), key, target, position, reason));
    }

    public int actionCount() {
        return actions.size();
    }

    /** Writes out all buffered bytes, which can rename a staged file, and only then hands over the new actions. */
    public List<PublishAction> flush() throws IOException {
        for (StagedFile file : written) {
            buffers.finish(file);
        }
        List<PublishAction> flushed = actions.stream().map(Supplier::get).toList();
        actions.clear();
        return flushed;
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
