package io.recsep.internal.rewrite;

import java.io.OutputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where a new version goes: the internal form of {@link io.recsep.Destination}. */
public sealed interface RewriteTarget {
    /** With {@code keepsTime}, the new version gets the original's modification time. */
    record InPlace(@Nullable BackupPattern backup, boolean keepsTime) implements RewriteTarget {}

    record Copy(Path path, boolean keepsTime) implements RewriteTarget {
        public Copy(Path path) {
            this(path, false);
        }
    }

    record Stream(OutputStream out) implements RewriteTarget {}

    record DryRun() implements RewriteTarget {}
}
