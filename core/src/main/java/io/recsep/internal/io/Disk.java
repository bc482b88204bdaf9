package io.recsep.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * The file system, as far as the promises depend on it. A change is visible at once, and survives a power cut only
 * after a sync: of the file for its content, of the folder for a name. Failures are the JDK's own exceptions.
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

    /** An open file. It keeps working after the file is renamed or deleted. */
    interface Handle extends Closeable {
        /** Returns the number of bytes read, or -1 at the end. */
        int read(long position, byte[] bytes, int offset, int length) throws IOException;

        /** Writes all of the bytes, or fails having written any part of them. */
        void write(long position, byte[] bytes, int offset, int length) throws IOException;

        long size() throws IOException;

        void truncate(long size) throws IOException;

        void sync() throws IOException;
    }

    /** Describes the name itself, even if it is a symbolic link. Returns null if there is no such name. */
    @Nullable
    Stat stat(Path path) throws IOException;

    DirectoryStream<Path> list(Path folder) throws IOException;

    /** Resolves every symbolic link in a path that exists. */
    Path realPath(Path path) throws IOException;

    Handle open(Path file, Access access) throws IOException;

    /** Fails if the name is taken or the parent is missing. */
    void createFolder(Path folder) throws IOException;

    /** Renames in one step, replacing any file at the target, or fails. It never copies. */
    void rename(Path from, Path to) throws IOException;

    /** Gives a file a second name. Fails if that is taken, or if the file system has no hard links. */
    void link(Path existing, Path name) throws IOException;

    /** Deletes a file or an empty folder, and returns false if it was not there. */
    boolean delete(Path path) throws IOException;

    /** Makes these files' contents and these folders' names durable, in any order. */
    void sync(Collection<Path> paths) throws IOException;
}
