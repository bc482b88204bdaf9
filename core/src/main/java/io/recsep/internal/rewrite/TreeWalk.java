package io.recsep.internal.rewrite;

import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.Globs;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the regular files of a tree, depth first and by name, except for the copies and backups that the target makes.
 * A folder is listed only when the walk comes to it.
 */
public record TreeWalk(
        Disk disk, Globs globs, DirectoryStream.Filter<Path> filter, int maxDepth, RewriteTarget target) {
    /** Version control's own files, and the sink's work folder. */
    private static final Set<String> SKIPPED_NAMES =
            Set.of(".git", ".hg", ".svn", ".bzr", ".jj", ".pijul", ".sl", "_darcs", "CVS", "RCS", "SCCS", ".recsep");

    public interface Visitor {
        /** Takes a file, or with a failure a path that could not be examined or listed. */
        void visit(Path path, @Nullable IOException failure) throws IOException;
    }

    /** The relative path starts at the root and has slashes. The root has depth 0. */
    private record Entry(Path path, String relative, int depth) {}

    /** Tells whether every walk leaves out a file or folder of this name. */
    public static boolean skips(String name) {
        return SKIPPED_NAMES.contains(name) || AtomicFileWriter.isStaged(name);
    }

    /** Visits the files below a folder, or else the root itself. Throws only what the visitor throws. */
    public void walk(Path root, Visitor visitor) throws IOException {
        // The walk is not recursive, because a tree can be deep enough to overflow a thread's stack.
        Deque<Entry> pending = new ArrayDeque<>(List.of(new Entry(root, "", 0)));
        while (!pending.isEmpty()) {
            Entry entry = pending.pop();
            IOException failure = null;
            try {
                if (!examine(entry, pending)) {
                    continue;
                }
            } catch (IOException e) {
                failure = e;
            }
            visitor.visit(entry.path(), failure);
        }
    }

    /** Returns whether the entry is a file to visit. For a folder to enter, it pushes the folder's entries. */
    private boolean examine(Entry entry, Deque<Entry> pending) throws IOException {
        Path path = entry.path();
        if (entry.depth() > 0) {
            Stat stat = disk.stat(path);
            if (stat == null || !stat.isFolder() || entry.depth() == maxDepth || isOutput(path)) {
                return stat != null && stat.isFile() && isSelected(entry.relative()) && filter.accept(path);
            } else if (!filter.accept(path)) {
                return false;
            }
        } else if (Files.notExists(path)) { // unlike stat, this follows a root that is a symbolic link
            throw new NoSuchFileException(path.toString());
        } else if (!Files.isDirectory(path)) {
            return true;
        }
        List<Path> children = DiskFiles.list(disk, path);
        String prefix = entry.depth() == 0 ? "" : entry.relative() + "/";
        for (int index = children.size() - 1; index >= 0; index--) {
            String name = String.valueOf(children.get(index).getFileName());
            if (!skips(name)) {
                pending.push(new Entry(children.get(index), prefix + name, entry.depth() + 1));
            }
        }
        return false;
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
