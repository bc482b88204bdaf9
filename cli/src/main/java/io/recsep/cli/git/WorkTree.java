package io.recsep.cli.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.jgit.ignore.FastIgnoreRule;
import org.eclipse.jgit.ignore.IgnoreNode;
import org.jspecify.annotations.Nullable;

/** What holds for all of one checkout: its configuration, its index, and the rules kept outside its folders. */
final class WorkTree {
    private static final int MAX_FILE_BYTES = 16 << 20;

    private final Path top;

    /** Null outside a repository. */
    private final @Nullable Path gitFolder;

    private final Consumer<String> messages;
    private final GitConfig config;
    private final GitPatterns patterns;
    private final IgnoreNode excludes;
    private final AttributeFile localAttributes;
    private final List<AttributeFile> sharedAttributes = new ArrayList<>();
    private @Nullable TrackedFiles tracked;
    private boolean announced;

    WorkTree(Path top, @Nullable Path gitFolder, Map<String, String> environment, Consumer<String> messages)
            throws IOException {
        this.top = top;
        this.gitFolder = gitFolder;
        this.messages = messages;
        Path common = gitFolder == null ? null : commonFolder(gitFolder);
        config = new GitConfig(environment, gitFolder, common);
        patterns = new GitPatterns(config.isTrue("core", "ignorecase"));
        List<String> weakestFirst = new ArrayList<>(lines(config.userFile("excludesfile", "ignore", top)));
        weakestFirst.addAll(lines(common == null ? null : common.resolve("info/exclude")));
        excludes = ignoreRules(weakestFirst);
        localAttributes = attributes(common == null ? null : common.resolve("info/attributes"));
        sharedAttributes.add(attributes(config.userFile("attributesfile", "attributes", top)));
        sharedAttributes.add(attributes(config.systemAttributes()));
        sharedAttributes.add(AttributeFile.BUILT_IN);
    }

    /** Returns git's folder for the work tree that starts here, or null if none does. */
    static @Nullable Path gitFolderOf(Path folder) throws IOException {
        Path dotGit = folder.resolve(".git");
        if (!Files.isRegularFile(dotGit)) {
            return Files.exists(dotGit.resolve("HEAD")) ? dotGit : null;
        }
        String link = read(dotGit).strip(); // a submodule or a linked worktree
        return link.matches("gitdir: [^\0]+") ? folder.resolve(link.substring("gitdir: ".length())) : null;
    }

    /** Reads one of git's files as git does, in UTF-8 and without a BOM. A missing file is empty. */
    static String read(@Nullable Path file) throws IOException {
        if (file == null || !Files.isRegularFile(file)) {
            return "";
        } else if (Files.size(file) > MAX_FILE_BYTES) {
            throw new IOException(Printable.of(file) + " is over 16 MiB, which is too large for a file of git's rules");
        }
        String text = new String(Files.readAllBytes(file), UTF_8);
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    Path top() {
        return top;
    }

    boolean isRepository() {
        return gitFolder != null;
    }

    GitConfig config() {
        return config;
    }

    IgnoreNode excludes() {
        return excludes;
    }

    /** {@code info/attributes}, which overrules every {@code .gitattributes}. */
    AttributeFile localAttributes() {
        return localAttributes;
    }

    /** The user's, the system's and git's own, which every {@code .gitattributes} overrules. */
    List<AttributeFile> sharedAttributes() {
        return sharedAttributes;
    }

    /** Says so once if this is no repository. Call it when the rules are used. */
    void announce(String asked) {
        if (gitFolder == null && !announced) {
            announced = true;
            messages.accept(asked + " is in no git repository, so git's rules are read as if one started in " + top);
        }
    }

    /** Tells whether the index has this path, or anything below it. */
    boolean tracks(String path) {
        if (tracked == null && gitFolder != null) {
            tracked = new TrackedFiles(gitFolder.resolve("index"), messages);
        }
        return tracked != null && tracked.contains(path);
    }

    /** Spells a path as the rules of this work tree expect it. */
    String forRules(String path) {
        return patterns.path(path);
    }

    IgnoreNode ignoreRules(List<String> lines) {
        return new IgnoreNode(lines.stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#") && !line.equals("/"))
                .map(line -> new FastIgnoreRule(patterns.pattern(line)))
                .filter(rule -> !rule.isEmpty())
                .toList());
    }

    AttributeFile attributes(@Nullable Path file, String prefix, boolean allowsMacros) throws IOException {
        return AttributeFile.parse(
                lines(file),
                patterns.path(prefix),
                allowsMacros,
                patterns::pattern,
                line -> messages.accept(file + ": git skips line " + line + ", which has a word that is no attribute"));
    }

    /** A lone CR ends no line here: it is part of a name, as in the rule for macOS's {@code Icon} files. */
    List<String> lines(@Nullable Path file) throws IOException {
        String text = read(file);
        if (text.startsWith("\uFFFD\uFFFD") && text.contains("\0")) {
            messages.accept(file + " is in UTF-16, so git finds no rules in it; save it as UTF-8");
            return List.of();
        }
        return List.of(text.split("\r?\n"));
    }

    private AttributeFile attributes(@Nullable Path file) throws IOException {
        return attributes(file, "", true);
    }

    /** A linked worktree shares all but its index and HEAD with the main one. */
    private static Path commonFolder(Path gitFolder) throws IOException {
        return gitFolder.resolve(read(gitFolder.resolve("commondir")).strip());
    }
}
