package io.recsep.cli.git;

import io.recsep.internal.util.Printable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.eclipse.jgit.errors.ConfigInvalidException;
import org.eclipse.jgit.ignore.FastIgnoreRule;
import org.eclipse.jgit.lib.Config;
import org.jspecify.annotations.Nullable;

/** Git's configuration for one work tree: the system's, the user's and the repository's, with what they include. */
final class GitConfig {
    /** As in git, which ends a circle of includes this way. */
    private static final int MAX_INCLUDE_DEPTH = 10;

    private final Map<String, String> environment;
    private final @Nullable Path gitFolder;
    private final Path home;
    private final Path userFolder;
    private final Path systemFolder;
    private final List<Config> weakestFirst = new ArrayList<>();

    /** Both folders are null outside a repository. */
    GitConfig(Map<String, String> environment, @Nullable Path gitFolder, @Nullable Path commonFolder)
            throws IOException {
        this.environment = environment;
        this.gitFolder = gitFolder;
        home = pathIn("HOME", Path.of(System.getProperty("user.home")));
        userFolder = pathIn("XDG_CONFIG_HOME", home.resolve(".config")).resolve("git");
        systemFolder = findSystemFolder();
        if (!isTrue(environment.get("GIT_CONFIG_NOSYSTEM"))) {
            add(pathIn("GIT_CONFIG_SYSTEM", systemFolder.resolve("gitconfig")), 0);
        }
        if (!environment.containsKey("GIT_CONFIG_GLOBAL")) {
            add(userFolder.resolve("config"), 0);
            add(home.resolve(".gitconfig"), 0);
        } else {
            add(Path.of(environment.get("GIT_CONFIG_GLOBAL")), 0);
        }
        if (gitFolder != null && commonFolder != null) {
            add(commonFolder.resolve("config"), 0);
            if (isTrue("extensions", "worktreeconfig")) {
                add(gitFolder.resolve("config.worktree"), 0);
            }
        }
    }

    /** Returns a setting in lower case, or the empty string. */
    String word(String section, String name) {
        String value = value(section, name);
        return value == null ? "" : value.toLowerCase(Locale.ROOT);
    }

    boolean isTrue(String section, String name) {
        Config config = deciding(section, name);
        try {
            return config != null && config.getBoolean(section, name, false); // a name without a value is true
        } catch (IllegalArgumentException otherWord) {
            return false;
        }
    }

    /** Returns the file that a setting of {@code core} names, or else the one with this name among the user's. */
    Path userFile(String setting, String defaultName, Path top) {
        String value = value("core", setting);
        return value == null ? userFolder.resolve(defaultName) : top.resolve(withHome(value));
    }

    @Nullable
    Path systemAttributes() {
        return isTrue(environment.get("GIT_ATTR_NOSYSTEM")) ? null : systemFolder.resolve("gitattributes");
    }

    private @Nullable String value(String section, String name) {
        Config config = deciding(section, name);
        return config == null ? null : config.getString(section, null, name);
    }

    private @Nullable Config deciding(String section, String name) {
        for (int index = weakestFirst.size() - 1; index >= 0; index--) {
            if (weakestFirst.get(index).getStringList(section, null, name).length > 0) {
                return weakestFirst.get(index);
            }
        }
        return null;
    }

    /** What a file includes overrules only the sections above the include, so the file is added in parts. */
    private void add(Path file, int depth) throws IOException {
        if (depth > MAX_INCLUDE_DEPTH) {
            throw new IOException("cannot use " + Printable.of(file) + ": its includes nest too deeply");
        }
        for (String text : WorkTree.read(file).split("(?im)^(?=[ \t]*\\[(core|include))", -1)) {
            Config part = new Config();
            try {
                part.fromText(text.replace("\r\n", "\n") + "\n");
            } catch (ConfigInvalidException e) {
                throw new IOException("cannot use " + Printable.of(file) + ": it is not valid git configuration", e);
            }
            weakestFirst.add(part);
            List<String> included = new ArrayList<>(Arrays.asList(part.getStringList("include", null, "path")));
            for (String condition : part.getSubsections("includeIf")) {
                if (holds(condition, file)) {
                    included.addAll(Arrays.asList(part.getStringList("includeIf", condition, "path")));
                }
            }
            included.removeIf(Objects::isNull); // path without a value
            for (String name : included) {
                add(file.resolveSibling(withHome(name)), depth + 1);
            }
        }
    }

    /** Knows the conditions {@code gitdir}, {@code gitdir/i} and {@code onbranch}. Any other does not hold. */
    private boolean holds(String condition, Path file) throws IOException {
        String kind = condition.substring(0, condition.indexOf(':') + 1);
        String pattern = condition.substring(kind.length()) + (condition.endsWith("/") ? "**" : "");
        if (gitFolder == null || !Files.isDirectory(gitFolder)) {
            return false;
        } else if (kind.equals("onbranch:")) {
            return matches(
                    "ref: refs/heads/" + pattern,
                    WorkTree.read(gitFolder.resolve("HEAD")).strip());
        }
        String full = pattern.startsWith("./")
                ? file.toRealPath().getParent() + pattern.substring(1)
                : pattern.matches("(~?/|[A-Za-z]:).*") ? withHome(pattern) : "**/" + pattern;
        String glob = full.replace(File.separatorChar, '/');
        String path = gitFolder.toRealPath().toString().replace(File.separatorChar, '/');
        return kind.equals("gitdir/i:")
                ? matches(glob.toLowerCase(Locale.ROOT), path.toLowerCase(Locale.ROOT))
                : kind.equals("gitdir:") && matches(glob, path);
    }

    private static boolean matches(String pattern, String path) {
        return new FastIgnoreRule(pattern).isMatch(path, true, true);
    }

    private String withHome(String path) {
        return path.startsWith("~/") ? home + path.substring(1) : path;
    }

    /** Git for Windows and Homebrew keep the system's files in {@code etc} beside the folder that git is in. */
    private Path findSystemFolder() {
        String folders = environment.getOrDefault("PATH", environment.getOrDefault("Path", ""));
        for (String folder : folders.split(File.pathSeparator, -1)) {
            if (new File(folder, "git").isFile() || new File(folder, "git.exe").isFile()) {
                File own = new File(new File(folder).getParentFile(), "etc");
                return new File(own, "gitconfig").isFile() ? own.toPath() : Path.of("/etc");
            }
        }
        return Path.of("/etc");
    }

    private Path pathIn(String variable, Path otherwise) {
        String value = environment.getOrDefault(variable, "");
        return value.isEmpty() ? otherwise : Path.of(value);
    }

    private static boolean isTrue(@Nullable String variable) {
        return variable != null && variable.matches("(?i)true|yes|on|[1-9][0-9]*");
    }
}
