package io.recsep.internal.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Publishes files atomically: a synced file is renamed to its final name, and then the folders are synced. A publisher
 * remembers the folders that it has changed, so that many files share one {@link #sync}. It is for one thread.
 *
 * <p>Failures are those of {@link Disk}. None of them deletes a staged file or makes the publisher unusable.
 */
public final class Publisher {
    private final Disk disk;
    private final Set<Path> unsynced = new LinkedHashSet<>();

    public Publisher(Disk disk) {
        this.disk = disk;
    }

    /** Syncs, renames and makes durable one file. After a failure the target is as it was, or whole and new. */
    public static void publish(Disk disk, Path staged, Path target) throws IOException {
        disk.sync(List.of(staged));
        Publisher publisher = new Publisher(disk);
        publisher.rename(staged, target);
        publisher.sync();
    }

    /** Renames a synced file as {@link Disk#rename} does. The new name is durable after {@link #sync}. */
    public void rename(Path staged, Path target) throws IOException {
        disk.rename(staged, target);
        syncLater(target);
        syncLater(staged);
    }

    /**
     * Makes a folder and its missing parents, durable after {@link #sync}. It does nothing if the name exists, even as
     * a file. After a failure the parents that were made remain.
     */
    public void createFolders(Path folder) throws IOException {
        if (disk.stat(folder) == null) {
            createFolders(parent(folder));
            try {
                disk.createFolder(folder);
            } catch (FileAlreadyExistsException e) {
                // Another task has just made it, and may not have synced it yet.
            }
            syncLater(folder);
        }
    }

    /** Has the next {@link #sync} sync the folder of this name, which the caller has created or deleted. */
    public void syncLater(Path name) {
        unsynced.add(parent(name));
    }

    /** Syncs the folders changed since the last sync, if any. After a failure the next call tries them all again. */
    public void sync() throws IOException {
        if (!unsynced.isEmpty()) {
            disk.sync(unsynced);
            unsynced.clear();
        }
    }

    /** Returns the absolute path of the folder that holds a path. The root throws {@link NullPointerException}. */
    public static Path parent(Path path) {
        return requireNonNull(path.toAbsolutePath().getParent(), "the root has no parent");
    }
}
