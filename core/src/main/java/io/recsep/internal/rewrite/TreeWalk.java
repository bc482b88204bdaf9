package io.recsep.internal.rewrite;

import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.Globs;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the regular files of a tree, depth first and by name, except for the copies and backups that the target makes.
 * A folder is listed only when the walk comes to it.
 */
public record TreeWalk(Disk disk, Globs globs, int maxDepth, RewriteTarget target) {
    /** Version control's own files, and the sink's work folder. */
    private static final Set<String> SKIPPED_NAMES =
            Set.of(".git", ".hg", ".svn", ".bzr", ".jj", ".pijul", ".sl", "_darcs", "CVS", "RCS", "SCCS", ".recsep");

    public interface Visitor {
        /** Takes a file, or with a failure a path that could not be examined or listed. */
        void visit(Path path, @Nullable IOException failure) throws IOException;
    }

    /** Visits the files below a folder, or else the root itself. Throws only what the visitor throws. */
    public void walk(Path root, Visitor visitor) throws IOException {
        if (Files.isDirectory(root)) {
            walkFolder(root, "", 1, visitor);
        } else {
            visitor.visit(root, Files.notExists(root) ? new NoSuchFileException(root.toString()) : null);
        }
    }

    /** The prefix is the folder's path below the root, with slashes. The depth is that of its entries. */
    private void walkFolder(Path folder, String prefix, int depth, Visitor visitor) throws IOException {
        List<Path> entries;
        try {
            entries = depth > 1 && isOutput(folder) ? List.of() : DiskFiles.list(disk, folder);
        } catch (IOException e) {
            visitor.visit(folder, e);
            return;
        }
        for (Path path : entries) {
            String name = String.valueOf(path.getFileName());
            Stat stat = null;
            try {
                stat = SKIPPED_NAMES.contains(name) || AtomicFileWriter.isStaged(name) ? null : disk.stat(path);
            } catch (IOException e) {
                visitor.visit(path, e);
            }
            if (stat != null && stat.isFolder() && (maxDepth == 0 || depth < maxDepth)) {
                walkFolder(path, prefix + name + "/", depth + 1, visitor);
            } else if (stat != null && stat.isFile() && isSelected(prefix + name)) {
                visitor.visit(path, null);
            }
        }
    }

    private boolean isOutput(Path folder) throws IOException {
        return target instanceof RewriteTarget.Copy copy
                && Files.isDirectory(copy.path())
                && Files.isSameFile(folder, copy.path());
    }

    private boolean isSelected(String relative) {
        boolean backup = target instanceof RewriteTarget.InPlace inPlace
                && inPlace.backup() != null
                && inPlace.backup().matches(relative);
        return !backup && (globs.isEmpty() || globs.matches(relative));
    }
}
