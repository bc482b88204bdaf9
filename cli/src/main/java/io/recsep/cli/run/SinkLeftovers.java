package io.recsep.cli.run;

import io.recsep.cli.console.TemporaryFiles;
import io.recsep.connect.sink.internal.state.WorkFolder;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;

/** What a run's sink leaves in the work folder. No later run has its name, so none would take it up. */
final class SinkLeftovers {
    private SinkLeftovers() {}

    /** Removes all but the files that were set aside, and returns their folder if there are any. */
    static Optional<Path> remove(WorkFolder work, Path out) throws IOException {
        Path state = work.root();
        Path rejected = work.rejected();
        if (Files.isDirectory(state)) {
            try (DirectoryStream<Path> children = Files.newDirectoryStream(state, path -> !path.equals(rejected))) {
                for (Path child : children) {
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
