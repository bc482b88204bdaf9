package io.recsep.internal.rewrite;

import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.Globs;
import io.recsep.internal.io.Stat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the regular files of a tree, depth first and by name. A folder is listed only when the walk comes to it. */
public final class TreeWalk {
    /** Version control's own files, and the sink's work folder. */
    private static final Set<String> SKIPPED_NAMES =
            Set.of(".git", ".hg", ".svn", ".bzr", ".jj", ".pijul", ".sl", "_darcs", "CVS", "RCS", "SCCS", ".recsep");

    /** A file, or a path that could not be looked at. */
    public record Found(Path path, @Nullable IOException failure) {}

    /** An entry to look at, with its path below the root, with slashes. */
    private record Pending(Path path, String relative, int depth) {}

    private final Disk disk;
    private final Globs globs;
    private final int maxDepth;
    private final RewriteTarget target;
    private final Deque<Pending> pending = new ArrayDeque<>();

    /** The walk keeps out of where the target puts copies and backups. */
    public TreeWalk(Disk disk, Path root, Globs globs, int maxDepth, RewriteTarget target) {
        this.disk = disk;
        this.globs = globs;
        this.maxDepth = maxDepth;
        this.target = target;
        pending.push(new Pending(root, "", 0));
    }

    /** Returns null at the end. */
    public @Nullable Found next() {
        while (!pending.isEmpty()) {
            Pending next = pending.pop();
            try {
                if (next.depth() == 0 ? enterRoot(next) : enter(next)) {
                    return new Found(next.path(), null);
                }
            } catch (IOException e) {
                return new Found(next.path(), e);
            }
        }
        return null;
    }

    private boolean enterRoot(Pending root) throws IOException {
        if (Files.isDirectory(root.path())) {
            list(root);
            return false;
        } else if (Files.notExists(root.path())) {
            throw new NoSuchFileException(root.path().toString());
        }
        return true;
    }

    /** Returns whether this is a file of the tree. */
    private boolean enter(Pending entry) throws IOException {
        Stat stat = disk.stat(entry.path());
        if (stat == null) {
            return false;
        } else if (stat.isFolder() && (maxDepth == 0 || entry.depth() < maxDepth) && !isOutput(entry.path())) {
            list(entry);
        }
        return stat.isFile() && (globs.isEmpty() || globs.matches(entry.relative())) && !isBackup(entry.relative());
    }

    private void list(Pending folder) throws IOException {
        List<Path> entries = DiskFiles.list(disk, folder.path());
        for (int index = entries.size() - 1; index >= 0; index--) {
            Path path = entries.get(index);
            String name = String.valueOf(path.getFileName());
            if (!SKIPPED_NAMES.contains(name) && !AtomicFileWriter.isStaged(name)) {
                pending.push(new Pending(
                        path, folder.depth() == 0 ? name : folder.relative() + "/" + name, folder.depth() + 1));
            }
        }
    }

    private boolean isOutput(Path folder) throws IOException {
        return target instanceof RewriteTarget.Copy copy
                && Files.isDirectory(copy.path())
                && Files.isSameFile(folder, copy.path());
    }

    private boolean isBackup(String relative) {
        return target instanceof RewriteTarget.InPlace inPlace
                && inPlace.backup() != null
                && inPlace.backup().matches(relative);
    }
}
