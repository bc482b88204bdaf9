package io.recsep.connect.source.internal.complete;

import io.recsep.connect.common.task.Digests;
import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.emit.PollBatch;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.FileNames;
import io.recsep.internal.io.Publisher;
import io.recsep.internal.io.Stat;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves a file without overwriting another (K6). To another file system, it copies the file in steps to a draft in a
 * hidden folder, syncs the draft, renames it into place, and only then deletes the original.
 */
final class FileMover implements Closeable {
    private static final int STEP_BYTES = 1 << 20;
    private static final int MAX_STEM = 48;

    private final SourceContext source;
    private final Disk disk;
    private final Path from;
    private final Path wanted;
    private final Path drafts;
    private final Publisher publisher;

    private @Nullable Path draft;
    private Disk.@Nullable Handle reader;
    private Disk.@Nullable Handle writer;
    private TaskEnvironment.@Nullable CopyAttributes copyAttributes;
    private long size;
    private long copied;
    private Path destination;

    FileMover(SourceContext source, Path from, Path wanted) {
        this.source = source;
        this.disk = source.disk();
        this.from = from;
        this.wanted = wanted;
        this.drafts = wanted.resolveSibling(".recsep-draft-" + Digests.hex(Digests.of(from)));
        this.destination = wanted;
        this.publisher = new Publisher(disk);
    }

    /** Runs all the steps of a move, and returns the file's new path. */
    static Path run(SourceContext source, Path from, Path wanted) throws IOException {
        try (FileMover mover = new FileMover(source, from, wanted)) {
            while (!mover.step(new PollBatch(source))) {}
            return mover.destination;
        }
    }

    /** Returns true when the file has moved. */
    boolean step(PollBatch batch) throws IOException {
        if (reader == null || writer == null || draft == null || copyAttributes == null) {
            return begin();
        }
        long length = Math.min(STEP_BYTES, size - copied);
        DiskFiles.copy(reader, copied, writer, copied, length);
        copied += length;
        batch.addCost(length / 2);
        if (copied < size) {
            return false;
        }
        writer.sync();
        writer.close();
        // This comes after the close, since a network client sets the time when it flushes its cache.
        boolean exact = copyAttributes.apply();
        place(draft);
        draft = null;
        publisher.sync();
        clearDrafts();
        disk.delete(from);
        DiskFiles.closeQuietly(this::clearLateDrafts);
        if (!exact) {
            String event = "could not be given the owner or all the permissions of its original";
            source.metrics().info(destination.toString(), event);
        }
        return true;
    }

    @Override
    public void close() {
        DiskFiles.closeQuietly(reader);
        DiskFiles.closeQuietly(writer);
        if (draft != null) {
            Path unfinished = draft;
            DiskFiles.closeQuietly(() -> {
                disk.delete(unfinished);
                removeDraftFolder();
            });
        }
    }

    /** Deletes the drafts that other tries have left, and their folder. */
    void clearDrafts() throws IOException {
        publisher.createFolders(drafts); // fails if the share is away, where the drafts would only seem gone
        empty(drafts);
        removeDraftFolder();
    }

    /** Until the original is deleted, a task that overlaps with this one can still begin a copy, and then die. */
    private void clearLateDrafts() throws IOException {
        if (disk.stat(drafts) != null) {
            clearDrafts();
        }
    }

    private void removeDraftFolder() throws IOException {
        disk.delete(drafts);
        disk.sync(List.of(Publisher.parent(drafts)));
    }

    private boolean begin() throws IOException {
        publisher.createFolders(Publisher.parent(wanted));
        publisher.sync();
        Stat stat = disk.stat(from);
        if (stat == null) {
            throw new NoSuchFileException(from.toString());
        }
        try {
            if (stat.isFile()) { // a link is copied, since it may not resolve from another folder
                place(from);
                return true;
            }
        } catch (AtomicMoveNotSupportedException e) {
            // It is on another file system.
        }
        // The folder is made before the original is opened, so a task that deletes the original will find it.
        draft = newDraft();
        reader = disk.open(from, Disk.Access.READ);
        size = reader.size();
        copyAttributes = source.environment().createCopy(draft, from);
        writer = disk.open(draft, Disk.Access.UPDATE);
        return false;
    }

    /**
     * Every try uses the same folder, so that it can delete what a crash left there. The draft's own name is random, so
     * that a stalled task cannot rename its successor's half-written draft into place.
     */
    private Path newDraft() throws IOException {
        // The folder is named after the original's path. If a power cut undid that path, no later try would find it.
        disk.sync(List.of(Publisher.parent(from)));
        publisher.createFolders(drafts);
        empty(drafts);
        return drafts.resolve(Digests.hex(source.environment().random()));
    }

    private void empty(Path folder) throws IOException {
        for (Path earlier : DiskFiles.list(disk, folder)) {
            Stat stat = disk.stat(earlier);
            if (stat != null && stat.isFolder()) {
                empty(earlier);
            }
            disk.delete(earlier);
        }
    }

    /** Each name belongs to one task, so no task of this connector can take it between the check and the rename. */
    private void place(Path file) throws IOException {
        destination = wanted;
        while (disk.stat(destination) != null) {
            destination = suffixed(source, wanted);
        }
        publisher.rename(file, destination);
    }

    /** Adds the time and a random number to a name, before its extension, so that it is almost certainly free. */
    static Path suffixed(SourceContext source, Path wanted) {
        String name = FileNames.name(wanted);
        int lastDot = name.lastIndexOf('.');
        int dot = lastDot > 0 && name.length() - lastDot < 12 ? lastDot : name.length();
        String stem = name.substring(0, name.offsetByCodePoints(0, Math.min(name.codePointCount(0, dot), MAX_STEM)));
        String suffix = source.environment().epochMillis() + "-"
                + Digests.hex(source.environment().random()).substring(12);
        return FileNames.resolve(Publisher.parent(wanted), stem + "." + suffix + name.substring(dot));
    }
}
