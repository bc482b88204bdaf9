package io.recsep.internal.io;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/** The real file system. */
final class LocalDisk implements Disk {
    /** The JDK keeps a native buffer for each thread, as large as the largest read or write that it has made. */
    private static final int MAX_TRANSFER = 256 * 1024;

    private static final int MAX_SYNC_THREADS = 16;
    private static final int PATHS_PER_THREAD = 4;

    @Override
    public @Nullable Stat stat(Path path) throws IOException {
        try {
            return DiskFiles.isUnix(path) ? unixStat(path) : basicStat(path);
        } catch (NoSuchFileException e) {
            return null;
        } catch (FileSystemException e) {
            Path parent = path.getParent();
            if (parent != null && Files.isRegularFile(parent)) {
                return null;
            }
            throw e;
        }
    }

    @Override
    @SuppressWarnings("StreamResourceLeak") // the caller closes it
    public DirectoryStream<Path> list(Path folder) throws IOException {
        return Files.newDirectoryStream(folder);
    }

    @Override
    public Path realPath(Path path) throws IOException {
        return path.toRealPath();
    }

    @Override
    public Handle open(Path file, Access access) throws IOException {
        return new Channel(
                switch (access) {
                    case READ -> FileChannel.open(file, READ);
                    case CREATE -> FileChannel.open(file, WRITE, CREATE_NEW);
                    case UPDATE -> FileChannel.open(file, READ, WRITE, NOFOLLOW_LINKS);
                });
    }

    @Override
    public void createFolder(Path folder) throws IOException {
        Files.createDirectory(folder);
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void link(Path existing, Path name) throws IOException {
        try {
            Files.createLink(name, existing);
        } catch (UnsupportedOperationException e) {
            throw new FileSystemException(name.toString(), null, "this file system has no hard links");
        }
    }

    @Override
    public boolean delete(Path path) throws IOException {
        return Files.deleteIfExists(path);
    }

    /**
     * Syncs on several threads, so that one journal commit or round trip to the file server serves many paths. There is
     * no pool: each thread ends when no path is left, so a stopped task leaves none behind.
     */
    @Override
    public void sync(Collection<Path> paths) throws IOException {
        Queue<Path> waiting = new ConcurrentLinkedQueue<>(paths);
        List<FutureTask<Boolean>> workers = new ArrayList<>();
        int count = Math.min(MAX_SYNC_THREADS, 1 + paths.size() / PATHS_PER_THREAD);
        for (int number = 1; number <= count; number++) {
            FutureTask<Boolean> worker = new FutureTask<>(() -> {
                for (Path path = waiting.poll(); path != null; path = waiting.poll()) {
                    sync(path);
                }
                return true;
            });
            workers.add(worker);
            if (number == count) {
                worker.run();
            } else {
                Thread thread = new Thread(worker, "recsep-sync");
                thread.setDaemon(true);
                thread.start();
            }
        }
        await(workers);
    }

    private static void await(List<FutureTask<Boolean>> workers) throws IOException {
        IOException failure = null;
        for (FutureTask<Boolean> worker : workers) {
            try {
                worker.get();
            } catch (ExecutionException e) {
                failure = e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("interrupted while syncing");
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    private static void sync(Path path) throws IOException {
        boolean unix = DiskFiles.isUnix(path);
        if (!unix && Files.isDirectory(path)) {
            return; // Windows cannot open a folder; NTFS journals names by itself
        }
        try (FileChannel channel = FileChannel.open(path, unix ? READ : WRITE)) {
            try {
                channel.force(true);
            } catch (IOException e) {
                // Some SMB and FUSE mounts have no sync for folders, and fail with EINVAL.
                if (!Files.isDirectory(path) || !meansNoSync(e)) {
                    throw e;
                }
            }
        }
    }

    /**
     * Tells whether a sync failed with EINVAL. The JDK has no exception type for that, and its message depends on the
     * locale, so this compares it with the message from syncing /dev/null, which always fails with EINVAL.
     */
    private static boolean meansNoSync(IOException failure) throws IOException {
        try (FileChannel cannotSync = FileChannel.open(Path.of("/dev/null"), READ)) {
            try {
                cannotSync.force(true);
                return false;
            } catch (IOException unsupported) {
                return Objects.equals(unsupported.getMessage(), failure.getMessage());
            }
        }
    }

    private static Stat unixStat(Path path) throws IOException {
        Map<String, Object> found =
                Files.readAttributes(path, "unix:mode,size,lastModifiedTime,ctime,ino", NOFOLLOW_LINKS);
        Stat.FileType kind = switch ((int) requireNonNull(found.get("mode")) & 0170000) {
            case 0100000 -> Stat.FileType.FILE;
            case 0040000 -> Stat.FileType.FOLDER;
            case 0120000 -> Stat.FileType.LINK;
            default -> Stat.FileType.OTHER;
        };
        return new Stat(
                kind,
                (long) requireNonNull(found.get("size")),
                ((FileTime) requireNonNull(found.get("lastModifiedTime"))).to(NANOSECONDS),
                ((FileTime) requireNonNull(found.get("ctime"))).to(NANOSECONDS),
                (long) requireNonNull(found.get("ino")));
    }

    private static Stat basicStat(Path path) throws IOException {
        BasicFileAttributes found = Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
        Stat.FileType kind = found.isRegularFile()
                ? Stat.FileType.FILE
                : found.isDirectory()
                        ? Stat.FileType.FOLDER
                        : found.isSymbolicLink() ? Stat.FileType.LINK : Stat.FileType.OTHER;
        long modified = found.lastModifiedTime().to(NANOSECONDS);
        return new Stat(kind, found.size(), modified, modified, 0);
    }

    private record Channel(FileChannel channel) implements Handle {
        @Override
        public int read(long position, byte[] bytes, int offset, int length) throws IOException {
            return channel.read(ByteBuffer.wrap(bytes, offset, Math.min(length, MAX_TRANSFER)), position);
        }

        @Override
        public void write(long position, byte[] bytes, int offset, int length) throws IOException {
            int done = 0;
            while (done < length) {
                ByteBuffer slice = ByteBuffer.wrap(bytes, offset + done, Math.min(length - done, MAX_TRANSFER));
                done += channel.write(slice, position + done);
            }
        }

        @Override
        public long size() throws IOException {
            return channel.size();
        }

        @Override
        public void truncate(long size) throws IOException {
            channel.truncate(size);
        }

        @Override
        public void sync() throws IOException {
            channel.force(true);
        }

        @Override
        public void close() throws IOException {
            channel.close();
        }
    }
}
