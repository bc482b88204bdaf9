package io.recsep.cli.files;

import static io.recsep.cli.console.CommandException.checked;
import static io.recsep.cli.console.CommandException.usage;
import static io.recsep.cli.files.FileCommand.STANDARD_STREAM;

import io.recsep.Destination;
import java.io.File;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where an edit goes. */
final class WriteFlags {
    /** A String, because a Path drops the trailing slash that marks the output as a folder. */
    @Option(
            order = 1,
            names = {"-o", "--output"},
            paramLabel = "PATH",
            description = "Write here instead of in place: a file, a folder, or - for standard output.")
    private @Nullable String output;

    @Option(
            order = 1,
            names = "--backup",
            paramLabel = "SUFFIX",
            description = "Keep the old version of a changed file: a suffix such as .bak, or a pattern such as"
                    + " 'old/*' in which * is the name.")
    private @Nullable String backup;

    void check(List<Path> paths) {
        if (output != null && output.isEmpty()) {
            throw usage("--output: the path is empty");
        } else if (backup != null && (output != null || paths.contains(STANDARD_STREAM))) {
            throw usage("--backup is for edits in place, not for --output or standard input");
        } else if (output == null || isStandardOutput()) {
            return;
        }
        boolean needsFolder = paths.size() > 1 || isFolder(paths.get(0));
        if (needsFolder && Files.exists(Path.of(output)) && !Files.isDirectory(Path.of(output))) {
            throw usage("--output: " + output + " is not a folder, and there is more than one file to write");
        }
        Set<Path> targets = new HashSet<>();
        for (Path path : paths) {
            Path target = target(Path.of(output), path, paths);
            if (!targets.add(target)) {
                throw usage("--output: more than one PATH would be written to " + target);
            }
        }
    }

    boolean isInPlace() {
        return output == null;
    }

    boolean writesToStandardOutput(Path path) {
        return output == null ? path.equals(STANDARD_STREAM) : isStandardOutput();
    }

    Destination destination(Path path, List<Path> paths, OutputStream standardOutput) {
        String pattern = backup;
        if (writesToStandardOutput(path)) {
            return Destination.stream(standardOutput);
        } else if (output != null) {
            return Destination.copy(target(Path.of(output), path, paths));
        }
        return pattern == null
                ? Destination.inPlace()
                : checked("--backup", () -> Destination.inPlaceWithBackup(pattern));
    }

    /**
     * Returns where one PATH is copied. A lone folder, or a lone file unless the output is a folder, becomes the output
     * itself. Otherwise the PATH goes into the output folder under its own name.
     */
    private Path target(Path to, Path path, List<Path> paths) {
        String given = String.valueOf(output);
        boolean toFolder = Files.isDirectory(to) || given.endsWith("/") || given.endsWith(File.separator);
        if (paths.size() == 1 && (isFolder(path) || !toFolder)) {
            return to;
        }
        Path name = path.toAbsolutePath().normalize().getFileName();
        if (path.equals(STANDARD_STREAM) || name == null) {
            throw usage("--output: " + FileCommand.name(path) + " has no name to give it in the folder " + to);
        }
        return to.resolve(name);
    }

    private boolean isStandardOutput() {
        return "-".equals(output) || "/dev/stdout".equals(output);
    }

    private static boolean isFolder(Path path) {
        return !path.equals(STANDARD_STREAM) && Files.isDirectory(path);
    }
}
