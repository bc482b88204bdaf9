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

/** Moves a file without overwriting any. To another file system it is copied in steps, synced, and then deleted. */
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

    /** Moves the file in one go, and returns where to. */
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
        batch.spend(length / 2);
        if (copied < size) {
            return false;
        }
        writer.sync();
        writer.close();
        // After the close, since a network client sets the time when it writes its cache out.
        boolean exact = copyAttributes.apply();
        place(draft);
        draft = null;
        publisher.sync();
        clearDrafts();
        disk.delete(from);
        DiskFiles.closeQuietly(this::clearLateDrafts);
        if (!exact) {
            source.metrics()
                    .info(
                            destination.toString(),
                            "could not be given the owner or all the permissions of its original");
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

    /** Clears away what other tries have left. */
    void clearDrafts() throws IOException {
        publisher.createFolders(drafts); // this fails where a share that is away would make them seem gone
        empty(drafts);
        removeDraftFolder();
    }

    /** A task that overlaps with this one can begin a copy until the original is gone, and then die. */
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
            if (stat.isFile()) { // a link would lose its way in another folder
                place(from);
                return true;
            }
        } catch (AtomicMoveNotSupportedException e) {
            // It is on another file system.
        }
        draft = newDraft(); // before the original is opened, so that whoever deletes that finds the folder
        reader = disk.open(from, Disk.Access.READ);
        size = reader.size();
        copyAttributes = source.host().createCopy(draft, from);
        writer = disk.open(draft, Disk.Access.UPDATE);
        return false;
    }

    /**
     * The folder is the same at each try, so the next one clears away what a crash leaves. The draft's own name is not,
     * so a stalled task cannot put its successor's half-made copy in place.
     */
    private Path newDraft() throws IOException {
        disk.sync(List.of(Publisher.parent(from))); // or a power cut could leave the folder and no next try
        publisher.createFolders(drafts);
        empty(drafts);
        return drafts.resolve(Digests.hex(source.host().random()));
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

    /** One task owns a name, so nothing of this connector takes it between the look and the rename. */
    private void place(Path file) throws IOException {
        destination = wanted;
        while (disk.stat(destination) != null) {
            destination = suffixed(source, wanted);
        }
        publisher.rename(file, destination);
    }

    /** A name beside this one that is all but sure to be free. */
    static Path suffixed(SourceContext source, Path wanted) {
        String name = FileNames.name(wanted);
        int dot = name.lastIndexOf('.') > 0 && name.length() - name.lastIndexOf('.') < 12
                ? name.lastIndexOf('.')
                : name.length();
        String stem = name.substring(0, name.offsetByCodePoints(0, Math.min(name.codePointCount(0, dot), MAX_STEM)));
        String suffix = source.host().epochMillis() + "-"
                + Digests.hex(source.host().random()).substring(12);
        return FileNames.resolve(Publisher.parent(wanted), stem + "." + suffix + name.substring(dot));
    }
}
