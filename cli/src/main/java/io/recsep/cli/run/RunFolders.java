package io.recsep.cli.run;

import static io.recsep.cli.console.CommandException.usage;
import static io.recsep.internal.io.Publisher.parent;

import io.recsep.cli.console.CommandException;
import io.recsep.connect.sink.internal.state.WorkFolder;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where a run reads and writes, with links resolved.
 *
 * @param onlyFile the name in {@code in}, if a single file was given
 */
record RunFolders(Path in, @Nullable Path onlyFile, Path out) {
    /** Refuses what cannot work or would overwrite the input. It changes nothing on disk. */
    static RunFolders check(Path in, Path out) {
        if (!Files.exists(in)) {
            throw usage(in + ": no such file or folder");
        } else if (!Files.isDirectory(in) && !Files.isRegularFile(in)) {
            throw usage(in + " is neither a folder nor a regular file");
        } else if (!Files.isReadable(in)) {
            throw usage(in + ": permission denied");
        }
        try {
            RunFolders folders = Files.isDirectory(in)
                    ? new RunFolders(in.toRealPath(), null, writable(out))
                    : new RunFolders(parent(in).toRealPath(), in.getFileName(), writable(out));
            if (folders.overwritesInput(in)) {
                throw usage(out + " would take the place of the input; name another folder,"
                        + " or use recsep convert to change files where they are");
            }
            return folders;
        } catch (IOException e) {
            throw usage(Printable.cause(e));
        }
    }

    /** Creates OUT and its work folder. The source skips any folder that has one, so OUT may lie inside IN. */
    void createOut() {
        try {
            Files.createDirectories(out.resolve(WorkFolder.DEFAULT_NAME));
        } catch (IOException e) {
            throw unwritable(out, Printable.cause(e));
        }
    }

    /**
     * True if an output file could replace an input file. That is so if IN is OUT, if a single file is a link to its
     * own place in OUT, or if IN is OUT/a and IN/a exists, since IN/a/x would be written to IN/x.
     */
    private boolean overwritesInput(Path givenIn) throws IOException {
        if (onlyFile != null) {
            return in.equals(out) || out.resolve(onlyFile).equals(givenIn.toRealPath());
        }
        return in.equals(out) || (in.startsWith(out) && Files.exists(in.resolve(out.relativize(in))));
    }

    /** Returns the real path of OUT, which may not exist yet. Throws if it cannot be created or written. */
    private static Path writable(Path out) throws IOException {
        Path existing = out.toAbsolutePath();
        Path missing = Path.of("");
        while (!Files.exists(existing)) {
            missing = existing.getFileName().resolve(missing);
            existing = parent(existing);
        }
        if (!Files.isDirectory(existing)) {
            throw unwritable(out, existing + " is not a folder");
        } else if (!Files.isWritable(existing)) {
            throw unwritable(out, existing + " is not writable");
        }
        return existing.toRealPath().resolve(missing).normalize();
    }

    private static CommandException unwritable(Path out, String cause) {
        return usage("cannot write to " + out + ": " + cause);
    }
}
