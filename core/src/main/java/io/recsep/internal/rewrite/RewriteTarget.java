package io.recsep.internal.rewrite;

import java.io.OutputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where a new version goes: the internal form of {@link io.recsep.Destination}. */
public sealed interface RewriteTarget {
    record InPlace(@Nullable BackupPattern backup) implements RewriteTarget {}

    record Copy(Path path) implements RewriteTarget {}

    record Stream(OutputStream out) implements RewriteTarget {}

    record DryRun() implements RewriteTarget {}
}
