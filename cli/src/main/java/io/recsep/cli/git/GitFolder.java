package io.recsep.cli.git;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.ignore.IgnoreNode;
import org.jspecify.annotations.Nullable;

/** A folder of a work tree, with the rules that hold in it. Its files of rules are read when first needed. */
final class GitFolder {
    private final WorkTree tree;
    private final @Nullable GitFolder parent;
    private final Path path;

    /** The path below the top, with a slash after each name. */
    private final String prefix;

    private @Nullable IgnoreNode ignoreRules;
    private @Nullable Boolean excluded;
    private @Nullable AttributeFile attributes;

    GitFolder(WorkTree tree) {
        this(tree, null, tree.top(), "");
    }

    private GitFolder(WorkTree tree, @Nullable GitFolder parent, Path path, String prefix) {
        this.tree = tree;
        this.parent = parent;
        this.path = path;
        this.prefix = prefix;
    }

    GitFolder child(Path child) {
        return new GitFolder(tree, this, child, prefix + child.getFileName() + "/");
    }

    boolean isTop() {
        return parent == null;
    }

    boolean ignores(String name, boolean isFolder) throws IOException {
        tree.announce(path + File.separator + name);
        return excludes(name, isFolder) && !tree.tracks(prefix + name);
    }

    EndingRule endingRule(String name) throws IOException {
        tree.announce(path + File.separator + name);
        List<AttributeFile> strongestFirst = new ArrayList<>(List.of(tree.localAttributes()));
        for (GitFolder folder = this; folder != null; folder = folder.parent) {
            strongestFirst.add(folder.attributes());
        }
        strongestFirst.addAll(tree.sharedAttributes());
        return EndingRule.of(AttributeFile.resolve(strongestFirst, tree.forRules(prefix + name)), tree.config());
    }

    /** The nearest rule that matches decides, but none brings back what is in an excluded folder. */
    private boolean excludes(String name, boolean isFolder) throws IOException {
        if (isExcluded()) {
            return true;
        }
        for (GitFolder folder = this; folder != null; folder = folder.parent) {
            String relative = tree.forRules((prefix + name).substring(folder.prefix.length()));
            Boolean ignored = folder.ignoreRules().checkIgnored(relative, isFolder);
            if (ignored != null) {
                return ignored;
            }
        }
        return Boolean.TRUE.equals(tree.excludes().checkIgnored(tree.forRules(prefix + name), isFolder));
    }

    private boolean isExcluded() throws IOException {
        if (excluded == null) {
            excluded = parent != null && parent.excludes(String.valueOf(path.getFileName()), true);
        }
        return excluded;
    }

    private IgnoreNode ignoreRules() throws IOException {
        if (ignoreRules == null) {
            ignoreRules = tree.ignoreRules(tree.lines(unlessLink(".gitignore")));
        }
        return ignoreRules;
    }

    private AttributeFile attributes() throws IOException {
        if (attributes == null) {
            // Outside a repository, any folder may be the top of a copy of one.
            attributes = tree.attributes(unlessLink(".gitattributes"), prefix, isTop() || !tree.isRepository());
        }
        return attributes;
    }

    /** Git does not follow a file of rules in the work tree that is a symbolic link. */
    private @Nullable Path unlessLink(String name) {
        Path file = path.resolve(name);
        return Files.isSymbolicLink(file) ? null : file;
    }
}
