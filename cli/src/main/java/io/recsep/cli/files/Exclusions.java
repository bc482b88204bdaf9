package io.recsep.cli.files;

import static io.recsep.cli.files.Selection.asNamed;
import static io.recsep.cli.files.Selection.belowWorkingFolder;
import static io.recsep.cli.files.Selection.withSlashes;

import io.recsep.internal.io.Globs;
import java.io.File;
import java.nio.file.Path;

/** The globs of {@code --exclude}, which may spell a path from a PATH, from the working folder, or in full. */
final class Exclusions {
    private final Path workingFolder = Path.of("").toAbsolutePath();
    private final Globs all;
    private final Globs full;
    private final Globs fromAbove;

    Exclusions(Globs globs) {
        all = globs;
        full = new Globs(globs.texts().stream().filter(Exclusions::isFull).toList());
        fromAbove = new Globs(
                globs.texts().stream().filter(glob -> glob.startsWith("../")).toList());
    }

    boolean isEmpty() {
        return all.isEmpty();
    }

    /** Tells whether a file or folder is excluded that a walk of this root has come to. */
    boolean matchWalked(Path root, Path path) {
        return !isEmpty() && (all.matches(withSlashes(root.relativize(path))) || match(path));
    }

    /**
     * Tells whether a named path is excluded, itself or with a folder in it, as {@code vendor/a.c} is with {@code
     * vendor}. A folder outside the working folder is not excluded for where it lies.
     */
    boolean matchNamed(Path path) {
        if (isEmpty()) {
            return false;
        }
        Path next = path.toAbsolutePath().normalize();
        boolean alone = next.toFile().isDirectory() && !next.startsWith(workingFolder);
        int names = asNamed(path).isEmpty()
                ? 0
                : alone ? 1 : belowWorkingFolder(path).getNameCount();
        for (; names > 0 && next != null; names--, next = next.getParent()) {
            if (match(next)) {
                return true;
            }
        }
        return false;
    }

    private boolean match(Path path) {
        Path absolute = path.toAbsolutePath().normalize();
        return all.matches(asNamed(path))
                || (!full.isEmpty() && full.matches(withSlashes(absolute)))
                || (!fromAbove.isEmpty()
                        && absolute.startsWith(workingFolder.getRoot())
                        && fromAbove.matches(withSlashes(workingFolder.relativize(absolute))));
    }

    /** A leading slash also means "at the top", as in a .gitignore. So /src/gen is no full path if there is a ./src. */
    private static boolean isFull(String glob) {
        return glob.matches("/[^/*?\\[{]+/.+") && !new File(glob.substring(1, glob.indexOf('/', 1))).exists();
    }
}
