package io.recsep.internal.rewrite;

import io.recsep.Warning;
import io.recsep.internal.content.FileInput;
import io.recsep.internal.io.Disk;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a new version to one kind of {@link RewriteTarget}. Closing it without a commit deletes any staged file. */
interface RewriteOutput extends Closeable {
    Warning OWNER_NOT_KEPT = new Warning(
            Warning.Kind.OWNER_NOT_KEPT, "its owner, group or permissions could not be given to the new version");

    /** As many as Linux follows. */
    int MAX_LINKS = 40;

    /** Takes the next bytes, and whether the content is known by now to differ from the original's. */
    void write(byte[] bytes, int length, boolean differs) throws IOException;

    void commit(boolean differs, List<Warning> warnings) throws IOException;

    /** The original is null if the input is a stream. */
    static RewriteOutput to(RewriteTarget target, @Nullable FileInput original, Disk disk) throws IOException {
        if (target instanceof RewriteTarget.InPlace inPlace) {
            if (original == null) {
                throw new IOException("a stream or a pipe cannot be edited in place; give an output");
            }
            return new InPlaceOutput(disk, original, inPlace);
        } else if (target instanceof RewriteTarget.Copy copy) {
            return toCopy(copy, original, disk);
        } else if (target instanceof RewriteTarget.Stream stream) {
            return new ToStream(stream.out(), false);
        }
        return new ToStream(OutputStream.nullOutputStream(), false);
    }

    private static RewriteOutput toCopy(RewriteTarget.Copy copy, @Nullable FileInput original, Disk disk)
            throws IOException {
        Path path = copy.path();
        // A name such as /dev/stdout leads to the file that the shell redirected it to, which must not be replaced.
        boolean descriptor = path.toString().matches("/dev/std(out|err)|/(dev|proc/[^/]+)/fd/[0-9]+");
        if (descriptor || FileInput.isPipeOrDevice(path)) {
            return new ToStream(Files.newOutputStream(path, StandardOpenOption.APPEND), true);
        } else if (Files.isDirectory(path)) {
            throw new FileSystemException(path.toString(), null, "is a folder, not a file");
        } else if (!Files.exists(path)) {
            Path permissionsFrom = original == null ? null : original.realPath();
            AtomicFileWriter staged = new AtomicFileWriter(disk, followLinks(path), permissionsFrom);
            return new ToFile(staged, false, original, copy.keepsTime());
        }
        Path real = disk.realPath(path);
        return original != null && real.equals(original.realPath())
                ? new InPlaceOutput(disk, original, new RewriteTarget.InPlace(null, copy.keepsTime()))
                : new ToFile(new AtomicFileWriter(disk, real, real), true, original, copy.keepsTime());
    }

    /** Returns the missing file that a dangling link names, so that the file is made and the link stays. */
    private static Path followLinks(Path path) throws IOException {
        Path end = path;
        for (int links = 0; Files.isSymbolicLink(end); links++) {
            if (links == MAX_LINKS) {
                throw new FileSystemException(path.toString(), null, "its symbolic links form a loop");
            }
            end = end.resolveSibling(Files.readSymbolicLink(end));
        }
        return end;
    }

    record ToStream(OutputStream out, boolean owned) implements RewriteOutput {
        @Override
        public void write(byte[] bytes, int length, boolean differs) throws IOException {
            out.write(bytes, 0, length);
            out.flush();
        }

        @Override
        public void commit(boolean differs, List<Warning> warnings) throws IOException {
            out.flush();
        }

        @Override
        public void close() throws IOException {
            if (owned) {
                out.close();
            }
        }
    }

    /** A file that is replaced keeps its permissions, and a new one takes the original's. */
    record ToFile(
            AtomicFileWriter staged,
            boolean exists,
            @Nullable FileInput original,
            boolean keepsTime) implements RewriteOutput {
        @Override
        public void write(byte[] bytes, int length, boolean differs) throws IOException {
            staged.write(bytes, length);
        }

        @Override
        public void commit(boolean differs, List<Warning> warnings) throws IOException {
            if (keepsTime && original != null) {
                staged.takeTimeOf(original.realPath());
            }
            boolean kept = exists
                    ? staged.permissions().finishAsNewVersion()
                    : original == null || staged.permissions().finishAsOutput();
            if (!kept) {
                warnings.add(OWNER_NOT_KEPT);
            }
            staged.sync();
            if (original != null) {
                original.close(); // on SMB the output may be the original, named in another letter case
            }
            staged.publish();
        }

        @Override
        public void close() throws IOException {
            staged.close();
        }
    }
}
