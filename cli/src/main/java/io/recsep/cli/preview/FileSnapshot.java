package io.recsep.cli.preview;

import io.recsep.internal.io.Disk;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A disk that holds only the files that were added, below {@link #ROOT}. Each keeps the size and times that it had
 * then, so the source sees the end of a file that is still growing.
 */
final class FileSnapshot extends ReadOnlyDisk {
    /** Nothing looks for this on the real disk. */
    static final Path ROOT = Path.of("/recsep-preview").toAbsolutePath();

    private static final Stat FOLDER = new Stat(Stat.FileType.FOLDER, 0, 0, 0, 0);

    private record FrozenFile(Path location, Stat stat) {}

    private final Map<Path, FrozenFile> files = new LinkedHashMap<>();
    private @Nullable IOException lastFailure;

    void add(PreviewFile file) throws IOException {
        Path real = Disk.LOCAL.realPath(file.location());
        Stat stat = Disk.LOCAL.stat(real);
        if (stat == null) {
            throw new NoSuchFileException(file.shown());
        }
        files.put(ROOT.resolve(file.relative()), new FrozenFile(real, stat));
    }

    /** The latest failure to open or read a file, or null if there was none. */
    @Nullable
    IOException lastFailure() {
        return lastFailure;
    }

    @Override
    public @Nullable Stat stat(Path path) {
        FrozenFile file = files.get(path);
        if (file != null) {
            return file.stat;
        }
        return files.keySet().stream().anyMatch(known -> known.startsWith(path)) ? FOLDER : null;
    }

    @Override
    public DirectoryStream<Path> list(Path folder) {
        return listing(
                files.keySet().stream()
                        .filter(file -> file.startsWith(folder) && !file.equals(folder))
                        .map(file -> folder.resolve(file.getName(folder.getNameCount())))
                        .distinct()
                        .iterator(),
                () -> {});
    }

    @Override
    public Path realPath(Path path) {
        return path;
    }

    @Override
    Handle openToRead(Path path) throws IOException {
        FrozenFile file = files.get(path);
        if (file == null) {
            throw new NoSuchFileException(path.toString());
        }
        try {
            return new FrozenHandle(Disk.LOCAL.open(file.location, Access.READ), file.stat.size());
        } catch (IOException e) {
            lastFailure = e;
            throw e;
        }
    }

    private final class FrozenHandle implements Handle {
        private final Handle file;
        private final long size;

        FrozenHandle(Handle file, long size) {
            this.file = file;
            this.size = size;
        }

        @Override
        public int read(long position, byte[] bytes, int offset, int length) throws IOException {
            if (position >= size) {
                return -1;
            }
            try {
                int count = file.read(position, bytes, offset, (int) Math.min(length, size - position));
                if (count < 0) {
                    throw new IOException("it has become shorter since the preview began to read it");
                }
                return count;
            } catch (IOException e) {
                lastFailure = e;
                throw e;
            }
        }

        @Override
        public long size() {
            return size;
        }

        @Override
        public void write(long position, byte[] bytes, int offset, int length) throws IOException {
            throw refusal();
        }

        @Override
        public void truncate(long newSize) throws IOException {
            throw refusal();
        }

        @Override
        public void sync() throws IOException {
            throw refusal();
        }

        @Override
        public void close() throws IOException {
            file.close();
        }
    }
}
