package io.recsep.connect.sink.internal.publish;

import io.recsep.connect.common.task.Digests;
import io.recsep.connect.sink.internal.state.Epoch;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Publisher;
import io.recsep.internal.io.Retries;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Finds out why an action fails by experiments on scratch files, since an error's text depends on the locale. */
record StorageProbe(Disk disk, Epoch epoch) {
    /** Throws unless a folder can be created, and a file created and renamed, in the owner's folder. */
    void requireWritable() throws IOException {
        Path scratch = epoch.newFile("probe");
        Path renamed = epoch.newFile("probe");
        disk.createFolder(scratch);
        disk.delete(scratch);
        DiskFiles.create(disk, scratch, new byte[1]);
        disk.rename(scratch, renamed);
        disk.delete(renamed);
    }

    /**
     * Tells whether the path may be blocked only because a program has the old file open. That takes storage that
     * refuses to replace an open file, as SMB does. SMB may hide that file, so if none shows, test the name and folder.
     */
    boolean mayBeHeldByReader(Path file) throws IOException {
        if (replacesOpenFiles()) {
            return false;
        }
        @Nullable Stat[] old = {null};
        Retries.persistentFailure(() -> old[0] = disk.stat(file));
        // Start with an underscore, to avoid the owner's own files. It replaces a character, to keep the length.
        Path alike = FileNames.resolve(
                Publisher.parent(epoch.newFile("probe")), FileNames.name(file).replaceFirst("^\\p{Alnum}?", "_"));
        return old[0] != null
                || (canCreate(alike)
                        && canCreate(file.resolveSibling(".recsep-probe-" + Digests.hex(Digests.of(file)))));
    }

    @SuppressWarnings("try") // the handle only has to be open
    private boolean replacesOpenFiles() throws IOException {
        Path held = epoch.newFile("probe");
        Path other = epoch.newFile("probe");
        DiskFiles.create(disk, held, new byte[1]);
        DiskFiles.create(disk, other, new byte[1]);
        boolean replaced = true;
        try (Disk.Handle reader = disk.open(held, Disk.Access.READ)) {
            try {
                disk.rename(other, held);
            } catch (FileSystemException e) {
                replaced = false;
            }
        }
        disk.delete(other);
        disk.delete(held);
        return replaced;
    }

    /** Tries the name on a folder, which a program that collects published files will not mistake for one. */
    private boolean canCreate(Path name) throws IOException {
        FileSystemException failure = Retries.persistentFailure(() -> {
            disk.delete(name);
            disk.createFolder(name);
            disk.delete(name);
        });
        return failure == null;
    }
}
