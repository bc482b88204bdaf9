package io.recsep.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * The file system, as the connector tasks and the library use it. A change is visible at once, but survives a power cut
 * only after a sync: of the file for its content, of the folder for a name.
 *
 * <p>Failures are the JDK's own exceptions: {@code NoSuchFileException} for a missing file or parent, {@code
 * FileAlreadyExistsException} for a name that is taken, {@code AccessDeniedException}, or another {@link IOException}.
 * A disk has no state, so it stays usable. On a network mount a change that failed may still have happened, so look
 * before assuming that it has not.
 */
public interface Disk {
    Disk LOCAL = new LocalDisk();

    enum Access {
        READ,
        /** Makes a new file to write, and fails if the name is taken. */
        CREATE,
        /** Reads and writes a file that exists, and never through a symbolic link. */
        UPDATE
    }

    /**
     * An open file. It keeps working after the file is renamed or deleted. Once it is closed, which an interrupt during
     * a call also does, its methods throw {@code ClosedChannelException}. Closing it does not sync it.
     */
    interface Handle extends Closeable {
        /** Returns the number of bytes read, which may be fewer than asked for, or -1 at or past the end. */
        int read(long position, byte[] bytes, int offset, int length) throws IOException;

        /** Writes all of the bytes, growing the file as needed. After a failure any part of them may be written. */
        void write(long position, byte[] bytes, int offset, int length) throws IOException;

        long size() throws IOException;

        /** Shortens the file to this size. A shorter file stays as it is. */
        void truncate(long size) throws IOException;

        /** Makes the content durable. After a failure, unsynced writes may be lost even if a retry succeeds. */
        void sync() throws IOException;
    }

    /** Describes the name itself, even a symbolic link. Returns null if it is missing or its parent is a file. */
    @Nullable
    Stat stat(Path path) throws IOException;

    /** Lists in any order; a file throws {@code NotDirectoryException}. Iterating can fail too. Close the stream. */
    DirectoryStream<Path> list(Path folder) throws IOException;

    /** Resolves every symbolic link in a path. Fails if the path, or a link's target, is missing. */
    Path realPath(Path path) throws IOException;

    /** Opens a file, which must exist unless the access is {@code CREATE}. The caller closes the handle. */
    Handle open(Path file, Access access) throws IOException;

    /** Makes one folder. Fails if the name is taken, even by a folder, or if the parent is missing. */
    void createFolder(Path folder) throws IOException;

    /**
     * Renames in one step, replacing any file at the target. It never copies: across file systems it throws {@code
     * AtomicMoveNotSupportedException}. On SMB, a failed rename over an open file can delete that file.
     */
    void rename(Path from, Path to) throws IOException;

    /** Gives a file a second name. Fails if that is taken; without hard links, with {@code FileSystemException}. */
    void link(Path existing, Path name) throws IOException;

    /** Deletes a file, link or empty folder; false if it is missing. A folder with entries fails and is left alone. */
    boolean delete(Path path) throws IOException;

    /**
     * Makes these files' contents and these folders' names durable, in any order. Fails if a path is missing. After a
     * failure any of them may be unsynced. A folder on a file system that cannot sync folders is skipped.
     */
    void sync(Collection<Path> paths) throws IOException;
}
