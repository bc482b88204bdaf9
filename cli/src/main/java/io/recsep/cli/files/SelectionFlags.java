package io.recsep.cli.files;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which files a command takes. {@link Selection} applies them. */
final class SelectionFlags {
    @Option(
            order = 2,
            names = "--glob",
            paramLabel = "GLOB",
            description = "In folders, only the files that match. A list such as '*.txt,*.bat'; repeatable.")
    List<String> globs = new ArrayList<>();

    @Option(
            order = 2,
            names = "--exclude",
            paramLabel = "GLOB",
            description = "Leave out the files and folders that match. A list; repeatable.")
    List<String> excludes = new ArrayList<>();

    @Option(order = 2, names = "--gitignore", description = "Leave out what git ignores.")
    boolean followsGitignore;

    @Option(
            order = 2,
            names = "--max-depth",
            paramLabel = "N",
            description = "In folders, go at most N levels deep; 1 is the folder itself. Default: 0, no limit.")
    int maxDepth;

    @Option(
            order = 2,
            names = "--files-from",
            paramLabel = "FILE",
            description = "Take the files that this file lists, one on each line; - is standard input.")
    @Nullable
    String filesFrom;

    @Option(
            order = 2,
            names = {"-0", "--null"},
            description = "The names in that list end in NUL, as from find -print0 or git ls-files -z.")
    boolean nulSeparated;
}
