package io.recsep.internal.rewrite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.Publisher;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Writes a staged file under a hidden name beside its target, and so on the same file system, and then renames it to
 * the target. Closing it before {@link #publish} deletes the staged file.
 */
final class AtomicFileWriter implements Closeable {
    private static final Pattern NAME =
            Pattern.compile("\\.recsep-[0-9a-f]+\\.(tmp|(.*\\.)?(old|new))", Pattern.DOTALL);

    /** With what {@link #nameForVersion} adds, a name of this many bytes stays within the usual limit of 255. */
    private static final int MAX_NAME_BYTES = 220;

    private final Disk disk;
    private final Publisher publisher;
    private final Path target;
    private final Path path;
    private final @Nullable PrivateFile permissions;
    private final Disk.Handle handle;
    private long length;
    private boolean kept;

    /** With an original, the file is private until the caller finishes its {@link #permissions}. */
    AtomicFileWriter(Disk disk, Path target, @Nullable Path original) throws IOException {
        this.disk = disk;
        this.publisher = new Publisher(disk);
        this.target = target;
        this.path = nameBeside(target);
        publisher.createFolders(Publisher.parent(target));
        try {
            this.permissions = original == null ? null : PrivateFile.create(path, original);
            this.handle = disk.open(path, original != null ? Disk.Access.UPDATE : Disk.Access.CREATE);
        } catch (AccessDeniedException e) {
            disk.delete(path);
            throw new FileSystemException(
                    Publisher.parent(target).toString(), null, "permission denied to write a new file in this folder");
        } catch (IOException e) {
            disk.delete(path);
            throw e;
        }
    }

    /** Tells whether a name is one of this class's: of an edit in progress, or left by a process that was killed. */
    static boolean isStaged(String name) {
        return NAME.matcher(name).matches();
    }

    static Path nameBeside(Path target) {
        return target.resolveSibling(randomPrefix() + "tmp");
    }

    /** Returns a hidden name for a file's "old" or "new" version. It holds the file's own name if that fits. */
    static Path nameForVersion(Path target, String version) {
        return String.valueOf(target.getFileName()).getBytes(UTF_8).length > MAX_NAME_BYTES
                ? target.resolveSibling(randomPrefix() + version)
                : new BackupPattern(randomPrefix() + "*." + version).of(target);
    }

    private static String randomPrefix() {
        return ".recsep-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".";
    }

    Path path() {
        return path;
    }

    PrivateFile permissions() {
        return requireNonNull(permissions, "the file has no original");
    }

    void write(byte[] bytes, int count) throws IOException {
        handle.write(length, bytes, 0, count);
        length += count;
    }

    /** Appends the first bytes of another file. */
    void copy(Disk.Handle from, long count) throws IOException {
        DiskFiles.copy(from, 0, handle, length, count);
        length += count;
    }

    /** Call it after the last write, and before finishing the permissions, which may no longer allow it. */
    void takeTimeOf(Path original) throws IOException {
        Files.setLastModifiedTime(path, Files.getLastModifiedTime(original));
    }

    /** Makes the content durable. Nothing is written after this. */
    void sync() throws IOException {
        handle.sync();
        handle.close();
    }

    void publish() throws IOException {
        try {
            new FileReplacer(disk, publisher).rename(path, target);
        } catch (FileReplacer.TargetLostException e) {
            kept = true;
            throw e;
        }
        kept = true;
        try {
            publisher.sync();
        } catch (IOException e) {
            throw new IOException("the new content is in place, but may not survive a power cut: " + e.getMessage(), e);
        }
    }

    @Override
    public void close() throws IOException {
        try {
            handle.close();
        } finally {
            if (!kept) {
                disk.delete(path);
            }
        }
    }
}
