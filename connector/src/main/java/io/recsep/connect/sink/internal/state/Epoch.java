package io.recsep.connect.sink.internal.state;

import io.recsep.connect.common.task.Digests;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.Publisher;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One task's ownership of a partition, in the form of a folder that holds its checkpoint and staged files.
 *
 * <p>Connect does not fence sink tasks, so the file system does (C4). A new owner creates a folder that sorts last,
 * moves everything out of the earlier ones and removes them. Storing a checkpoint and publishing both rename a file in
 * the owner's folder, so a former owner can do neither. The files are moved, and not the folder, because an NFS client
 * would still reach a renamed folder by its handle.
 */
public final class Epoch {
    private static final String EPOCH = "epoch-";
    private static final String CHECKPOINT = "checkpoint-";
    private static final int MAX_MOVE_TRIES = 8;
    private static final int MAX_PEEK_TRIES = 8;

    private final Disk disk;
    private final Path folder;
    private final String serial;
    private long names;
    private @Nullable Path checkpoint;

    private Epoch(Disk disk, Path folder, String serial) {
        this.disk = disk;
        this.folder = folder;
        this.serial = serial;
    }

    /** Fences any former owner. The partition's folder must exist and be durable, and the token be new each time. */
    public static Epoch takeOwnership(Disk disk, Path partition, long token) throws IOException {
        long number = numberOf(last(numbered(disk, partition, EPOCH)), EPOCH) + 1;
        String name = EPOCH + Digests.hex(number) + "-" + Digests.hex(token);
        Epoch epoch = new Epoch(disk, partition.resolve(name), Long.toHexString(number) + "-" + Digests.hex(token));
        disk.createFolder(epoch.folder);
        disk.sync(List.of(partition));
        List<Path> all = epoch.requireOwnership();
        for (Path former : all.subList(0, all.size() - 1)) {
            epoch.moveFilesFrom(former);
        }
        disk.sync(List.of(epoch.folder, partition));
        return epoch;
    }

    /** Reads a partition's newest checkpoint without taking ownership, or returns null. Its owner may be running. */
    public static @Nullable Checkpoint peek(Disk disk, Path partition) throws IOException {
        for (int round = 1; round <= MAX_PEEK_TRIES; round++) {
            List<Path> epochs = numbered(disk, partition, EPOCH);
            try {
                Path newest = null;
                for (Path epoch : epochs) {
                    Path found = last(numbered(disk, epoch, CHECKPOINT));
                    newest = numberOf(found, CHECKPOINT) > numberOf(newest, CHECKPOINT) ? found : newest;
                }
                if (newest != null) {
                    return read(disk, newest, CheckpointCodec::decode);
                } else if (epochs.equals(numbered(disk, partition, EPOCH))) {
                    return null;
                }
            } catch (NoSuchFileException e) {
                // Its owner has just replaced it, or a new owner has moved it.
            }
        }
        throw new IOException("the checkpoint in " + Printable.quoted(partition) + " keeps moving");
    }

    public Path partition() {
        return Publisher.parent(folder);
    }

    public Path file(String name) {
        return folder.resolve(name);
    }

    public Path newFile(String kind) {
        return file(newName(kind));
    }

    /** A name that no owner of this partition has used. */
    public String newName(String kind) {
        return kind + "-" + serial + "-" + Long.toHexString(++names);
    }

    /** Returns the newest checkpoint, or null if there has been none. */
    public @Nullable Checkpoint load() throws IOException {
        checkpoint = last(numbered(disk, folder, CHECKPOINT));
        Checkpoint loaded = checkpoint == null ? null : read(disk, checkpoint, CheckpointCodec::decode);
        // A new owner creates its folder before it moves any file. If there is none yet, the listing was complete.
        requireOwnership();
        return loaded;
    }

    public List<Long> loadIds(String name) throws IOException {
        return read(disk, file(name), CheckpointCodec::decodeIds);
    }

    /** Syncs the written files, and then stores the checkpoint durably by a rename (C1). */
    public void store(Checkpoint next, Collection<Path> written) throws IOException {
        Path draft = newFile("draft");
        DiskFiles.create(disk, draft, CheckpointCodec.encode(next));
        List<Path> unsynced = new ArrayList<>(written);
        unsynced.add(draft);
        unsynced.add(folder);
        disk.sync(unsynced);

        Path former = checkpoint;
        Path stored = file(CHECKPOINT + Digests.hex(numberOf(former, CHECKPOINT) + 1));
        Publisher publisher = new Publisher(disk);
        publisher.rename(draft, stored);
        publisher.sync();
        checkpoint = stored;
        if (former != null) {
            disk.delete(former);
        }
    }

    /** Lists the owner's files. Where a stat would call one missing because the share is away, this throws. */
    public Set<String> fileNames() throws IOException {
        Set<String> found = new HashSet<>();
        DiskFiles.list(disk, folder).forEach(file -> found.add(String.valueOf(file.getFileName())));
        requireOwnership();
        return found;
    }

    /** Deletes all but the newest checkpoint and these files. */
    public void keepOnly(Set<String> kept) throws IOException {
        for (Path file : DiskFiles.list(disk, folder)) {
            if (!file.equals(checkpoint) && !kept.contains(String.valueOf(file.getFileName()))) {
                disk.delete(file);
            }
        }
    }

    /** Throws if another task has begun to take ownership. Otherwise returns all epochs' folders, this one last. */
    public List<Path> requireOwnership() throws IOException {
        List<Path> all = numbered(disk, partition(), EPOCH);
        if (!folder.equals(last(all))) {
            throw new IOException("another task has taken over this partition's work folder");
        }
        return all;
    }

    /** Empties and removes a former owner's folder. It tries again, since that owner may still be adding files. */
    private void moveFilesFrom(Path former) throws IOException {
        for (int round = 1; ; round++) {
            try {
                for (Path file : DiskFiles.list(disk, former)) {
                    moveIn(file);
                }
                disk.sync(List.of(folder));
                disk.delete(former);
                return;
            } catch (DirectoryNotEmptyException | NoSuchFileException e) {
                requireOwnership();
                if (disk.stat(former) == null) {
                    return;
                } else if (round == MAX_MOVE_TRIES) {
                    throw e;
                }
            }
        }
    }

    private void moveIn(Path file) throws IOException {
        try {
            disk.rename(file, file(String.valueOf(file.getFileName())));
        } catch (NoSuchFileException e) {
            requireOwnership(); // otherwise its owner has just published or replaced it
        }
    }

    private interface Decoder<T> {
        T decode(byte[] bytes) throws UnreadableStateException;
    }

    private static <T> T read(Disk disk, Path file, Decoder<T> decoder) throws IOException {
        try {
            return decoder.decode(DiskFiles.readAll(disk, file));
        } catch (UnreadableStateException e) {
            throw new UnreadableStateException("cannot read " + Printable.quoted(file) + ": " + e.getMessage());
        }
    }

    /** Lists the entries that are named by the prefix and 16 hex digits, in order. */
    private static List<Path> numbered(Disk disk, Path folder, String prefix) throws IOException {
        return DiskFiles.list(disk, folder).stream()
                .filter(path -> {
                    String name = String.valueOf(path.getFileName());
                    return name.startsWith(prefix) && name.matches("[a-z]+-0[0-9a-f]{15}(-[0-9a-f]{16})?");
                })
                .toList();
    }

    private static long numberOf(@Nullable Path path, String prefix) {
        return path == null
                ? 0
                : Long.parseLong(String.valueOf(path.getFileName()), prefix.length(), prefix.length() + 16, 16);
    }

    private static @Nullable Path last(List<Path> paths) {
        return paths.isEmpty() ? null : paths.get(paths.size() - 1);
    }
}
