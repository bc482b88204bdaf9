package io.recsep.internal.content;

import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** An open regular file, and what it was like when it was opened. */
public final class FileInput implements Input {
    private final Disk disk;
    private final Path realPath;
    private final Stat opened;
    private final int links;
    private final Disk.Handle handle;

    private FileInput(Disk disk, Path realPath, Stat opened) throws IOException {
        this.disk = disk;
        this.realPath = realPath;
        this.opened = opened;
        this.links = links(realPath);
        this.handle = disk.open(realPath, Disk.Access.READ);
    }

    /** Opens what a path leads to. A pipe or a device is read as a stream. */
    public static Input open(Disk disk, Path path) throws IOException {
        if (isPipeOrDevice(path)) {
            return new StreamInput(Files.newInputStream(path), true);
        }
        Path real = disk.realPath(path);
        Stat stat = disk.stat(real);
        if (stat == null) {
            throw new NoSuchFileException(path.toString());
        } else if (!stat.isFile()) {
            throw new FileSystemException(path.toString(), null, "is a folder, not a file");
        }
        return new FileInput(disk, real, stat);
    }

    /** False if the path cannot be examined: whoever opens it then gets the cause. */
    public static boolean isPipeOrDevice(Path path) {
        try {
            return Files.readAttributes(path, BasicFileAttributes.class).isOther();
        } catch (IOException e) {
            return false;
        }
    }

    /** How many hard links the file has now, or 1 where the file system does not say. */
    public static int links(Path file) throws IOException {
        return DiskFiles.isUnix(file) ? (int) Files.getAttribute(file, "unix:nlink") : 1;
    }

    @Override
    public InputStream preview() {
        return DiskFiles.inputLeavingOpen(handle);
    }

    @Override
    public InputStream read() {
        return preview();
    }

    @Override
    public void close() throws IOException {
        handle.close();
    }

    public long size() {
        return opened.size();
    }

    public Path realPath() {
        return realPath;
    }

    public Disk.Handle handle() {
        return handle;
    }

    public int links() {
        return links;
    }

    /** Throws if the file has changed. The change time is ignored where hard links, which also set it, are in play. */
    public void requireUnchanged(boolean relinked) throws IOException {
        Stat now = disk.stat(realPath);
        boolean same = now != null
                && now.size() == opened.size()
                && now.inode() == opened.inode()
                && now.modifiedNanos() == opened.modifiedNanos()
                && (relinked || links > 1 || now.changedNanos() == opened.changedNanos());
        if (!same) {
            throw new IOException("another program changed it meanwhile, so it was left as that program wrote it");
        }
    }
}
