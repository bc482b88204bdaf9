package io.recsep.connect.sink.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.Stat;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Lists the staged and rejected files in a work folder. It only reads, so the sinks may be running. */
public final class WorkFolderStatus {
    private static final Disk DISK = Disk.LOCAL;

    public enum FileStatus {
        STAGED,
        FOLLOWED,
        /** Complete, and about to be published or rejected. */
        READY,
        SET_ASIDE,
        /** A checkpoint that cannot be read. */
        UNREADABLE
    }

    /**
     * One file of the listing.
     *
     * @param sink the connector's folder name
     * @param key the records' key; for a rejected file, with control characters escaped
     * @param location the file that holds its bytes, or else its partition's folder
     */
    public record FileEntry(String sink, FileStatus state, String key, long bytes, Path location, String reason) {}

    private WorkFolderStatus() {}

    /** Takes an output folder or a {@code work.path}. A folder that no sink has used has no entries. */
    public static List<FileEntry> read(Path folder) throws IOException {
        Path inside = folder.resolve(WorkFolder.DEFAULT_NAME);
        List<FileEntry> entries = new ArrayList<>();
        for (Path sink : folders(DISK.stat(inside) == null ? folder : inside)) {
            String name = String.valueOf(sink.getFileName());
            for (Path child : folders(sink)) {
                if (child.endsWith(WorkFolder.REJECTED)) {
                    addRejected(name, child, entries);
                } else if (!child.endsWith(WorkFolder.SPELLINGS)) {
                    addPartition(name, child, entries);
                }
            }
        }
        return entries;
    }

    /** The content of the {@code .reason} file beside a rejected one: the key and the reason, a line each. */
    public static byte[] reasonFile(String key, String reason) {
        return (Printable.of(key) + "\n" + Printable.of(reason) + "\n").getBytes(UTF_8);
    }

    private static void addPartition(String sink, Path partition, List<FileEntry> entries) throws IOException {
        Checkpoint checkpoint;
        try {
            checkpoint = Epoch.peek(DISK, partition);
        } catch (UnreadableStateException e) {
            entries.add(new FileEntry(sink, FileStatus.UNREADABLE, "", 0, partition, Printable.cause(e)));
            return;
        }
        if (checkpoint == null) {
            return;
        }
        for (Checkpoint.SavedUnfinishedFile file : checkpoint.unfinished()) {
            String reason = "waits for line " + file.progress().nextLine();
            entries.add(new FileEntry(
                    sink, FileStatus.STAGED, file.key(), file.staged().length(), partition, reason));
        }
        for (Checkpoint.SavedFollowedFile followed : checkpoint.followed()) {
            String reason =
                    followed.length() == Checkpoint.SavedFollowedFile.SKIPPED ? "skipped: on.existing" : "grows";
            entries.add(new FileEntry(
                    sink, FileStatus.FOLLOWED, followed.key(), Math.max(0, followed.length()), partition, reason));
        }
        List<Path> owners = folders(partition);
        for (Checkpoint.PublishAction action : checkpoint.actions()) {
            for (Path owner : owners) {
                Path staged = owner.resolve(action.staged().name());
                if (DISK.stat(staged) != null) {
                    long length = action.staged().length();
                    String reason = action.reason().isEmpty() ? "waits to be published" : action.reason();
                    entries.add(new FileEntry(sink, FileStatus.READY, action.key(), length, staged, reason));
                }
            }
        }
    }

    private static void addRejected(String sink, Path rejected, List<FileEntry> entries) throws IOException {
        for (Path reasonFile : DiskFiles.list(DISK, rejected)) {
            String name = String.valueOf(reasonFile.getFileName());
            if (name.endsWith(WorkFolder.REASON_SUFFIX)) {
                Path file = rejected.resolve(name.substring(0, name.length() - WorkFolder.REASON_SUFFIX.length()));
                Stat stat = DISK.stat(file);
                String[] lines = new String(DiskFiles.readAll(DISK, reasonFile), UTF_8).split("\n", 2);
                if (stat != null && lines.length == 2) {
                    entries.add(
                            new FileEntry(sink, FileStatus.SET_ASIDE, lines[0], stat.size(), file, lines[1].strip()));
                }
            }
        }
    }

    private static List<Path> folders(Path parent) throws IOException {
        List<Path> folders = new ArrayList<>();
        for (Path child : DiskFiles.list(DISK, parent)) {
            Stat stat = DISK.stat(child);
            if (stat != null && stat.isFolder()) {
                folders.add(child);
            }
        }
        return folders;
    }
}
