package io.recsep.cli.git;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the repository that a file is in, and applies its rules. A submodule or a nested repository has only its own.
 * Outside any repository, the rules are those that would hold after {@code git init} in the working folder, or, for a
 * path that is not below it, in that path's folder. Thread-safe.
 */
public final class GitRules {
    private final Map<String, String> environment;
    private final Consumer<String> messages;

    /** Where the rules start outside a repository. */
    private final Set<Path> starts = new HashSet<>();

    /** By real path. Empty for a folder in which no rules hold. */
    private final Map<Path, Optional<GitFolder>> folders = new HashMap<>();

    /** @param paths the files and folders that will be asked about, themselves or for what is in them */
    public GitRules(List<Path> paths, Map<String, String> environment, Consumer<String> messages) throws IOException {
        // JGit logs a malformed pattern, which git passes over in silence.
        System.setProperty("org.slf4j.simpleLogger.log.org.eclipse.jgit", "off");
        this.environment = environment;
        this.messages = messages;
        starts.add(Path.of("").toRealPath());
        for (Path path : paths) {
            if (Files.isDirectory(path)) {
                starts.add(path.toRealPath());
            } else if (Files.isRegularFile(path)) {
                starts.add(requireNonNull(path.toRealPath().getParent()));
            }
        }
    }

    /** Tells whether git ignores a file or a folder that a walk has come to. What git tracks is never ignored. */
    public synchronized boolean ignores(Path path) throws IOException {
        Path real = path.toRealPath();
        GitFolder parent = folder(real.getParent());
        return parent != null && parent.ignores(String.valueOf(real.getFileName()), Files.isDirectory(real));
    }

    /** Like {@link #ignores}, for a path that the user named. A repository is not ignored for the one around it. */
    public synchronized boolean ignoresNamed(Path path) throws IOException {
        GitFolder itself = Files.isDirectory(path) ? folder(path.toRealPath()) : null;
        return (itself == null || !itself.isTop()) && ignores(path);
    }

    /** Returns how git treats the endings of a regular file. */
    public synchronized EndingRule endingRule(Path file) throws IOException {
        Path real = file.toRealPath();
        GitFolder parent = folder(real.getParent());
        return parent == null ? EndingRule.NOT_TEXT : parent.endingRule(String.valueOf(real.getFileName()));
    }

    private @Nullable GitFolder folder(@Nullable Path path) throws IOException {
        if (path == null) {
            return null;
        }
        Optional<GitFolder> known = folders.get(path);
        if (known == null) {
            known = Optional.ofNullable(examine(path));
            folders.put(path, known);
        }
        return known.orElse(null);
    }

    private @Nullable GitFolder examine(Path path) throws IOException {
        Path gitFolder = WorkTree.gitFolderOf(path);
        if (gitFolder != null) {
            return new GitFolder(new WorkTree(path, gitFolder, environment, messages));
        }
        for (Path name : path) {
            if (name.toString().equals(".git")) {
                return null;
            }
        }
        GitFolder parent = folder(path.getParent());
        if (parent != null) {
            return parent.child(path);
        }
        return starts.contains(path) ? new GitFolder(new WorkTree(path, null, environment, messages)) : null;
    }
}
