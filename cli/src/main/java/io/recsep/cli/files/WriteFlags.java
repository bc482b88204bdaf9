package io.recsep.cli.files;

import static io.recsep.cli.console.CommandException.checked;
import static io.recsep.cli.console.CommandException.usage;
import static io.recsep.cli.files.FileCommand.STANDARD_STREAM;

import io.recsep.Destination;
import io.recsep.cli.console.HomeFolder;
import io.recsep.internal.rewrite.BackupPattern;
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

    @Option(order = 1, names = "--keep-times", description = "Give each new file its original's modification time.")
    private boolean keepsTimes;

    private Destination inPlace = Destination.inPlace();
    private @Nullable BackupPattern backupNames;
    private int pathCount;
    private boolean hasList;

    /** Refuses wrong options. Call it before the other methods. */
    void prepare(List<Path> paths, boolean hasList) {
        this.pathCount = paths.size();
        this.hasList = hasList;
        if (output != null && output.isEmpty()) {
            throw usage("--output: the path is empty");
        } else if (backup != null && (output != null || paths.contains(STANDARD_STREAM))) {
            throw usage("--backup is for edits in place, not for --output or standard input");
        } else if (backup != null) {
            // A lone ~ is a suffix, as in Emacs.
            String pattern = backup.equals("~") ? backup : HomeFolder.expand("--backup", backup);
            if (!pattern.equals(backup) && !pattern.contains("*")) {
                throw usage("--backup: for backups in a folder, put * for the file's name, as in '~/old/*'");
            }
            inPlace = checked("--backup", () -> Destination.inPlaceWithBackup(pattern));
            backupNames = new BackupPattern(pattern);
        }
        if (output == null || isStandardOutput()) {
            return;
        }
        output = HomeFolder.expand("--output", output);
        boolean needsFolder = hasList || paths.size() > 1 || isFolder(paths.get(0));
        if (needsFolder && Files.exists(Path.of(output)) && !Files.isDirectory(Path.of(output))) {
            throw usage("--output: " + output + " is not a folder, and there is more than one file to write");
        }
        Set<Path> targets = new HashSet<>();
        for (Path path : paths) {
            Path target = target(Path.of(output), path);
            if (!targets.add(target)) {
                throw usage("--output: more than one PATH would be written to " + target);
            }
        }
    }

    boolean isInPlace() {
        return output == null;
    }

    /** Tells whether a file is named like a backup, or is in an output folder below the working folder. */
    boolean couldHaveWritten(Path path) {
        if (output == null || isStandardOutput()) {
            return backupNames != null && backupNames.matches(Selection.asNamed(path));
        }
        Path folder = Path.of(output).toAbsolutePath().normalize();
        Path above = folder.getParent();
        return above != null
                && above.startsWith(Path.of("").toAbsolutePath())
                && path.toAbsolutePath().normalize().startsWith(folder);
    }

    boolean writesToStandardOutput(Path path) {
        return output == null ? path.equals(STANDARD_STREAM) : isStandardOutput();
    }

    Destination destination(Path path, OutputStream standardOutput) {
        if (writesToStandardOutput(path)) {
            return Destination.stream(standardOutput);
        }
        Destination file = output == null ? inPlace : Destination.copy(target(Path.of(output), path));
        return keepsTimes ? file.keepingTimes() : file;
    }

    /**
     * Returns where one PATH is copied. A lone folder, or a lone file unless the output is a folder, becomes the output
     * itself. Otherwise the PATH goes into the output folder under its own name, or with {@code --files-from} under its
     * path from the working folder.
     */
    private Path target(Path to, Path path) {
        String given = String.valueOf(output);
        boolean toFolder = Files.isDirectory(to) || given.endsWith("/") || given.endsWith(File.separator);
        if (!hasList && pathCount == 1 && (isFolder(path) || !toFolder)) {
            return to;
        }
        Path name = hasList
                ? Selection.belowWorkingFolder(path)
                : path.toAbsolutePath().normalize().getFileName();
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
