package io.recsep;

import io.recsep.internal.io.Disk;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The list that {@link TextFile#readLines} returns. It knows which content of which file it stands for. */
final class LinesRead extends ArrayList<String> {
    private static final long serialVersionUID = 1;

    /** Null for a pipe or a device. */
    transient @Nullable FileState source;

    LinesRead(List<String> lines, @Nullable FileState source) {
        super(lines);
        this.source = source;
    }

    /** What changes when a file is written or replaced, and not when its permissions are set. */
    record FileState(Path realPath, long size, long modifiedNanos, long inode) {
        /** Returns null unless the path leads to a regular file. */
        static @Nullable FileState of(Path path, Disk disk) throws IOException {
            if (!Files.isRegularFile(path)) {
                return null;
            }
            Path real = disk.realPath(path);
            Stat stat = disk.stat(real);
            return stat == null ? null : new FileState(real, stat.size(), stat.modifiedNanos(), stat.inode());
        }

        boolean isSamePath(@Nullable FileState other) {
            return other != null && realPath.equals(other.realPath);
        }
    }

    /** Serializes this as the plain list that it looks like. */
    private Object writeReplace() {
        return new ArrayList<>(this);
    }
}
