package io.recsep.internal.rewrite;

import static java.util.Objects.requireNonNull;

import io.recsep.Warning;
import io.recsep.internal.content.FileInput;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.Publisher;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Replaces a file with its new version. Nothing is written until the two first differ. */
final class InPlaceOutput implements RewriteOutput {
    private final Disk disk;
    private final FileInput original;
    private final @Nullable BackupPattern backup;
    private final boolean keepsTime;
    private @Nullable AtomicFileWriter staged;
    private long sameBytes;

    InPlaceOutput(Disk disk, FileInput original, RewriteTarget.InPlace target) {
        this.disk = disk;
        this.original = original;
        this.backup = target.backup();
        this.keepsTime = target.keepsTime();
    }

    @Override
    public void write(byte[] bytes, int length, boolean differs) throws IOException {
        if (differs) {
            staged().write(bytes, length);
        } else {
            sameBytes += length;
        }
    }

    @Override
    public void commit(boolean differs, List<Warning> warnings) throws IOException {
        if (!differs) {
            return;
        }
        AtomicFileWriter file = staged();
        original.requireUnchanged(false);
        if (keepsTime) {
            file.takeTimeOf(original.realPath());
        }
        if (!file.permissions().finishAsNewVersion()) {
            warnings.add(OWNER_NOT_KEPT);
        }
        file.sync();
        original.close(); // SMB does not replace a file that is open
        original.requireUnchanged(false);
        if (backup != null) {
            keepOriginalAs(backupPath());
            original.requireUnchanged(true);
        }
        file.publish();
        if (original.links() > 1) {
            warnings.add(new Warning(Warning.Kind.HARD_LINK, "its other hard links keep the old content"));
        }
    }

    /** Publishes the new version under the backup's name, and leaves the original alone. */
    void commitToBackup(List<Warning> warnings) throws IOException {
        if (!publishCopy(staged().path(), backupPath(), false)) {
            warnings.add(OWNER_NOT_KEPT);
        }
    }

    @Override
    public void close() throws IOException {
        if (staged != null) {
            staged.close();
        }
    }

    private AtomicFileWriter staged() throws IOException {
        if (staged == null) {
            staged = new AtomicFileWriter(disk, original.realPath(), original.realPath());
            staged.copy(original.handle(), sameBytes);
        }
        return staged;
    }

    private Path backupPath() throws IOException {
        Path path = requireNonNull(backup, "no backup was named").of(original.realPath());
        boolean itself = isOriginal(path);
        if (itself || Files.isDirectory(path)) {
            throw new FileSystemException(
                    path.toString(), null, "cannot be the backup: it is " + (itself ? "the file itself" : "a folder"));
        }
        return path;
    }

    private boolean isOriginal(Path path) throws IOException {
        Path folder = Publisher.parent(path);
        if (!Files.isDirectory(folder)) {
            return false;
        }
        Path real = disk.realPath(folder).resolve(path.getFileName());
        // On SMB a real path has the letter case in which it was typed.
        return real.equals(original.realPath())
                || (real.toString().equalsIgnoreCase(original.realPath().toString()) && FileSystemTypes.isSmb(folder));
    }

    /** Returns false if a copy is needed. SMB has hard links, but cannot open one name while another is open. */
    private boolean tryLink(Path link) {
        if (FileSystemTypes.isSmb(Publisher.parent(link))) {
            return false;
        }
        try {
            disk.link(original.realPath(), link);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    /** Makes the backup, as a hard link if possible: that copies nothing, and the file keeps its name meanwhile. */
    private void keepOriginalAs(Path path) throws IOException {
        Publisher publisher = new Publisher(disk);
        publisher.createFolders(Publisher.parent(path));
        Path link = AtomicFileWriter.nameBeside(path);
        if (tryLink(link)) {
            try {
                disk.sync(List.of(link));
                new FileReplacer(disk, publisher).rename(link, path);
            } finally {
                disk.delete(link); // a rename onto another name of the same file leaves both
            }
        } else {
            publishCopy(original.realPath(), path, true); // the new version has given any warning about permissions
        }
        publisher.sync();
    }

    /** Returns false if the copy's owner, group or permissions differ from the original's. */
    private boolean publishCopy(Path from, Path to, boolean keepTime) throws IOException {
        try (Disk.Handle content = disk.open(from, Disk.Access.READ);
                AtomicFileWriter copy = new AtomicFileWriter(disk, to, original.realPath())) {
            copy.copy(content, content.size());
            PrivateFile permissions = copy.permissions();
            boolean kept = keepTime ? permissions.finishAsCopy() : permissions.finishAsNewVersion();
            copy.sync();
            copy.publish();
            return kept;
        }
    }
}
