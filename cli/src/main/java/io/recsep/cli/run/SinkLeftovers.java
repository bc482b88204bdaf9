package io.recsep.cli.run;

import io.recsep.cli.console.TemporaryFiles;
import io.recsep.connect.sink.internal.state.WorkFolder;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;

/** Removes the sink's state after a run. Each run has a new connector name, so no later run would ever use it. */
final class SinkLeftovers {
    private SinkLeftovers() {}

    /** Removes everything but the rejected files, and returns their folder if there are any. */
    static Optional<Path> remove(WorkFolder work, Path out) throws IOException {
        Path state = work.root();
        Path rejected = work.rejected();
        if (Files.isDirectory(state)) {
            for (Path child : DiskFiles.list(Disk.LOCAL, state)) {
                if (!child.equals(rejected)) {
                    TemporaryFiles.deleteTree(child);
                }
            }
        }
        boolean noneRejected = deleteIfEmpty(rejected);
        deleteIfEmpty(state);
        deleteIfEmpty(out.resolve(WorkFolder.DEFAULT_NAME));
        return noneRejected ? Optional.empty() : Optional.of(rejected);
    }

    /** Returns false if the folder has something in it. */
    static boolean deleteIfEmpty(Path folder) throws IOException {
        try {
            if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
                Files.deleteIfExists(folder);
            }
            return true;
        } catch (DirectoryNotEmptyException e) {
            return false;
        }
    }
}
