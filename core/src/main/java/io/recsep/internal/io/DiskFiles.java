package io.recsep.internal.io;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Streams and whole-file operations on a {@link Disk}. */
public final class DiskFiles {
    private DiskFiles() {}

    /** Reads from a position on. Closing the stream closes the handle. */
    public static InputStream input(Disk.Handle handle, long start) {
        return input(handle, start, handle);
    }

    /** Reads from the start. Closing the stream leaves the handle open. */
    public static InputStream inputLeavingOpen(Disk.Handle handle) {
        return input(handle, 0, () -> {});
    }

    private static InputStream input(Disk.Handle handle, long start, Closeable onClose) {
        return new BulkInputStream() {
            private long position = start;

            @Override
            protected int readSome(byte[] bytes, int offset, int length) throws IOException {
                int count = handle.read(position, bytes, offset, length);
                position += Math.max(count, 0);
                return count;
            }

            @Override
            public long skip(long count) {
                position += count;
                return count;
            }

            @Override
            public void close() throws IOException {
                onClose.close();
            }
        };
    }

    /** Writes from a position on, unbuffered. Closing the stream closes the handle. */
    public static OutputStream output(Disk.Handle handle, long start) {
        return new OutputStream() {
            private long position = start;

            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                handle.write(position, bytes, offset, length);
                position += length;
            }

            @Override
            public void close() throws IOException {
                handle.close();
            }
        };
    }

    public static byte[] readAll(Disk disk, Path file) throws IOException {
        try (InputStream in = input(disk.open(file, Disk.Access.READ), 0)) {
            return in.readAllBytes();
        }
    }

    /** Writes a new file, and does not sync it. Fails if the name is taken. */
    public static void create(Disk disk, Path file, byte[] content) throws IOException {
        try (Disk.Handle handle = disk.open(file, Disk.Access.CREATE)) {
            handle.write(0, content, 0, content.length);
        }
    }

    /** Copies exactly this many bytes, or throws {@link EOFException} if the source ends before that. */
    public static void copy(Disk.Handle from, long source, Disk.Handle to, long target, long length)
            throws IOException {
        byte[] buffer = new byte[(int) Math.min(length, 256 * 1024)];
        for (long done = 0; done < length; ) {
            int count = from.read(source + done, buffer, 0, (int) Math.min(buffer.length, length - done));
            if (count < 0) {
                throw new EOFException("a file ends after " + (source + done) + " of " + (source + length) + " bytes");
            }
            to.write(target + done, buffer, 0, count);
            done += count;
        }
    }

    /** Closes and ignores a failure. It is for a file that was only read, or whose content is being discarded. */
    public static void closeQuietly(@Nullable Closeable resource) {
        try {
            if (resource != null) {
                resource.close();
            }
        } catch (IOException e) {
            // No data depends on this close.
        }
    }

    public static boolean isUnix(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("unix");
    }

    /** Lists a folder, sorted by name. */
    public static List<Path> list(Disk disk, Path folder) throws IOException {
        List<Path> entries = new ArrayList<>();
        try (DirectoryStream<Path> stream = disk.list(folder)) {
            stream.forEach(entries::add);
        } catch (DirectoryIteratorException e) {
            throw e.getCause();
        }
        entries.sort(null);
        return entries;
    }
}
