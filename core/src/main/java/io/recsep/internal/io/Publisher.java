package io.recsep.internal.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The one atomic publish: a synced file is renamed to its final name, and then the folders are synced. Many files can
 * share the folders' syncs.
 */
public final class Publisher {
    private final Disk disk;
    private final Set<Path> unsynced = new LinkedHashSet<>();

    public Publisher(Disk disk) {
        this.disk = disk;
    }

    /** Publishes one file that has not been synced yet. A failure leaves the target as it was, or whole and new. */
    public static void publish(Disk disk, Path staged, Path target) throws IOException {
        disk.sync(List.of(staged));
        Publisher publisher = new Publisher(disk);
        publisher.rename(staged, target);
        publisher.sync();
    }

    /** Makes a synced file visible under its final name. The name is durable after {@link #sync}. */
    public void rename(Path staged, Path target) throws IOException {
        disk.rename(staged, target);
        touched(target);
        touched(staged);
    }

    /** Makes a folder and its missing parents. They are durable after {@link #sync}. */
    public void createFolders(Path folder) throws IOException {
        if (disk.stat(folder) == null) {
            createFolders(parent(folder));
            try {
                disk.createFolder(folder);
            } catch (FileAlreadyExistsException e) {
                // Another task has just made it, and may not have synced it yet.
            }
            touched(folder);
        }
    }

    /** Has the next {@link #sync} make this name durable. */
    public void touched(Path name) {
        unsynced.add(parent(name));
    }

    public void sync() throws IOException {
        if (!unsynced.isEmpty()) {
            disk.sync(unsynced);
            unsynced.clear();
        }
    }

    public static Path parent(Path path) {
        return requireNonNull(path.toAbsolutePath().getParent(), "the root has no parent");
    }
}
