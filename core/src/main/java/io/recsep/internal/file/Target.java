package io.recsep.internal.file;

import java.io.OutputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The settings behind {@link io.recsep.Destination}. */
public sealed interface Target {
    record InPlace(@Nullable BackupPattern backup) implements Target {}

    record Copy(Path path) implements Target {}

    record Stream(OutputStream out) implements Target {}

    record DryRun() implements Target {}
}
