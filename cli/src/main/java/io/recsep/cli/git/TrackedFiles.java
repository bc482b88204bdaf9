package io.recsep.cli.git;

import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import org.eclipse.jgit.dircache.DirCache;
import org.eclipse.jgit.errors.CorruptObjectException;
import org.eclipse.jgit.lib.Constants;

/** The paths in git's index. If JGit cannot read the index, it has none, and the user is told. */
final class TrackedFiles {
    private final DirCache index;

    TrackedFiles(Path file, Consumer<String> messages) {
        index = new DirCache(file.toFile(), null);
        try {
            read(file);
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
            index.clear();
            messages.accept(
                    "cannot read " + file + " (" + Printable.cause(e) + "), so files that match an ignore rule"
                            + " are left out even if git tracks them; git ls-files -z | recsep ... --files-from - -0 takes them");
        }
    }

    /** Tells whether the index has this path, or anything below it. */
    boolean contains(String path) {
        if (index.findEntry(path) >= 0) {
            return true;
        }
        int found = index.findEntry(path + "/");
        int next = found >= 0 ? found : -found - 1;
        return next < index.getEntryCount()
                && index.getEntry(next).getPathString().startsWith(path + "/");
    }

    private void read(Path file) throws IOException {
        try {
            index.read();
        } catch (CorruptObjectException e) {
            // Under index.skipHash or feature.manyFiles, git writes zeros for the checksum. JGit minds that only after
            // it has read every entry.
            if (!String.valueOf(e.getMessage()).contains("checksum") || !endsInZeros(file)) {
                throw e;
            }
        }
    }

    private static boolean endsInZeros(Path file) throws IOException {
        byte[] checksum = new byte[Constants.OBJECT_ID_LENGTH];
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            in.seek(in.length() - checksum.length);
            in.readFully(checksum);
        }
        return Arrays.equals(checksum, new byte[checksum.length]);
    }
}
