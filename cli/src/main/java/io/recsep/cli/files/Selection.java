package io.recsep.cli.files;

import static io.recsep.cli.console.Amounts.count;
import static io.recsep.cli.console.CommandException.checked;
import static io.recsep.cli.console.CommandException.usage;
import static io.recsep.cli.files.FileCommand.STANDARD_STREAM;
import static java.util.Objects.requireNonNullElse;

import io.recsep.ReadOptions;
import io.recsep.TextTree;
import io.recsep.cli.console.Console;
import io.recsep.cli.console.HomeFolder;
import io.recsep.cli.git.GitRules;
import io.recsep.internal.io.Globs;
import io.recsep.internal.rewrite.TreeWalk;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Decides which files a command takes, by its PATHs and its {@link SelectionFlags}. */
final class Selection {
    private final SelectionFlags flags;
    private final Console console;
    private final Globs globs;
    private final Exclusions excludes;
    private final int namedCount;

    /** The PATHs, and after them the names from the list that are taken. */
    private final List<Path> paths;

    private @Nullable GitRules git;
    private boolean listHasNames;
    private boolean walked;
    private long excluded;
    private long ignored;

    /** Refuses wrong options, and reads the list of {@code --files-from}. */
    Selection(SelectionFlags flags, List<Path> named, Console console) {
        this.flags = flags;
        this.console = console;
        globs = checked("--glob", () -> parse(flags.globs));
        excludes = checked("--exclude", () -> new Exclusions(parse(flags.excludes)));
        namedCount = named.size();
        checked("--max-depth", () -> TextTree.of(STANDARD_STREAM).maxDepth(flags.maxDepth));
        paths = new ArrayList<>(named);
        String list = flags.filesFrom;
        if (list == null && named.isEmpty()) {
            throw usage("give a PATH: a file, a folder, or - for standard input; or a list of files with --files-from");
        } else if (list == null && flags.nulSeparated) {
            throw usage("-0 goes with --files-from");
        } else if (Collections.frequency(named, STANDARD_STREAM) + ("-".equals(list) ? 1 : 0) > 1) {
            throw usage("standard input can be read only once");
        } else if (list != null) {
            addListed(read(list));
        }
    }

    List<Path> paths() {
        return paths;
    }

    /** Takes the edit's own backups and copies out of the {@link #paths} that came from the list. */
    void leaveOutListed(Predicate<Path> isOutput) {
        int before = paths.size();
        if (paths.subList(namedCount, before).removeIf(isOutput)) {
            console.message("--files-from: left out " + count(before - paths.size(), "name")
                    + " of backups or of files in the output folder");
        }
    }

    boolean hasList() {
        return flags.filesFrom != null;
    }

    /** Git's rules for these paths. Only this loads JGit. */
    synchronized GitRules git() throws IOException {
        if (git == null) {
            git = new GitRules(paths, System.getenv(), console::message);
        }
        return git;
    }

    /** Returns the option that leaves out one of the {@link #paths}, or null if it is taken. */
    @Nullable
    String optionThatLeavesOut(Path path) throws IOException {
        if (excludes.matchNamed(path)) {
            excluded++;
            return "--exclude";
        } else if (flags.followsGitignore && isFileOrFolder(path) && git().ignoresNamed(path)) {
            ignored++;
            return "--gitignore";
        }
        return null;
    }

    TextTree tree(Path root, ReadOptions options) {
        TextTree tree = TextTree.of(root, options);
        if (!Files.isDirectory(root)) {
            return tree;
        }
        walked = true;
        return tree.globs(globs.texts().toArray(String[]::new))
                .maxDepth(flags.maxDepth)
                .filter(path -> takes(root, path));
    }

    /** Tells the user of options that chose nothing, which is often a typo. */
    void reportIdleOptions(boolean foundFiles) {
        if (!foundFiles && (listHasNames || !paths.isEmpty())) {
            String left = excluded + ignored == 0 ? "" : ", other than in what was left out";
            console.message((globs.isEmpty() ? "no files found" : "no file matches --glob") + left);
        } else if (walked && !excludes.isEmpty() && excluded == 0) {
            console.message("--exclude left nothing out");
        }
    }

    private boolean takes(Path root, Path path) throws IOException {
        if (excludes.matchWalked(root, path)) {
            excluded++;
            return false;
        } else if (flags.followsGitignore && git().ignores(path)) {
            ignored++;
            return false;
        }
        return true;
    }

    private List<Path> read(String list) {
        if (list.isEmpty()) {
            throw usage("--files-from: the path is empty");
        }
        try {
            if (list.equals("-")) {
                return FileList.read(console.in(), flags.nulSeparated);
            }
            try (InputStream in = Files.newInputStream(Path.of(HomeFolder.expand("--files-from", list)))) {
                return FileList.read(in, flags.nulSeparated);
            }
        } catch (IOException e) {
            String reason = Printable.cause(e);
            throw usage("--files-from: " + (e instanceof FileSystemException ? "" : list + ": ") + reason);
        }
    }

    /** A listed name is taken if a walk would take it. A folder is not entered: find has listed what is in it too. */
    private void addListed(List<Path> listed) {
        listHasNames = !listed.isEmpty();
        long others = 0;
        for (Path path : listed) {
            boolean missing = !Files.exists(path, LinkOption.NOFOLLOW_LINKS); // it is taken, and fails
            if (isNeverWalked(path) || !(missing || Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS))) {
                others++;
            } else if (globs.isEmpty() || globs.matches(asNamed(path))) {
                paths.add(path);
            }
        }
        if (others > 0) {
            console.message("--files-from: left out " + count(others, "name")
                    + " of folders, symbolic links, devices or version control's own files");
        }
    }

    private static boolean isNeverWalked(Path path) {
        for (Path name : belowWorkingFolder(path)) {
            if (TreeWalk.skips(name.toString())) {
                return true;
            }
        }
        return false;
    }

    private static boolean isFileOrFolder(Path path) {
        return Files.isRegularFile(path) || Files.isDirectory(path);
    }

    /** Each option is a list. It is also tried whole, since a name may have a comma in it. */
    private static Globs parse(List<String> options) {
        List<String> texts = new ArrayList<>(options);
        options.forEach(option -> texts.addAll(items(option)));
        return new Globs(texts.stream().distinct().toList());
    }

    private static List<String> items(String list) {
        try {
            return new Globs(Globs.split(list)).texts();
        } catch (IllegalArgumentException e) {
            return List.of(); // the whole may still be a glob, such as [],]
        }
    }

    /** {@link #belowWorkingFolder}, with slashes. */
    static String asNamed(Path path) {
        return withSlashes(belowWorkingFolder(path));
    }

    /** The path from the working folder, or from the nearest folder above that which holds it. */
    static Path belowWorkingFolder(Path path) {
        Path full = path.toAbsolutePath().normalize();
        Path common = Path.of("").toAbsolutePath();
        while (common != null && !full.startsWith(common)) {
            common = common.getParent();
        }
        return requireNonNullElse(common, full.getRoot()).relativize(full);
    }

    static String withSlashes(Path relative) {
        StringJoiner names = new StringJoiner("/");
        relative.forEach(name -> names.add(name.toString()));
        return names.toString();
    }
}
