package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.internal.io.Retries;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps two files from sharing a name. A byte that is not UTF-8 is shown as {@code %XX}, which another file's name may
 * have as text. The one whose name is text is sent, and the other is rejected until it is renamed.
 */
final class NameCollisions {
    private final SourceContext source;
    private Set<Path> rejected = new HashSet<>();
    private Set<Path> rejectedBefore = Set.of();

    NameCollisions(SourceContext source) {
        this.source = source;
    }

    /**
     * Tells whether the file at this path is the one that goes by this name. If so, the known file gets the path.
     *
     * @param known the file that has had the name so far, or null
     */
    boolean admits(String name, Path path, @Nullable InputFile known) {
        if (name.indexOf('%') < 0) {
            return true;
        }
        Path plain = source.resolve(name);
        boolean moves = known != null && !known.path(source).equals(path);
        try {
            boolean taken =
                    !path.equals(plain) && (exists(plain) || (known != null && moves && exists(known.path(source))));
            if (taken || rejectedBefore.contains(path)) {
                if (rejected.add(path) && !rejectedBefore.contains(path)) {
                    source.metrics()
                            .rejected(
                                    name,
                                    "two files have this key, since one's name has bytes that are not UTF-8,"
                                            + " which a key shows as %XX. That one is not sent; rename it");
                }
                return false;
            }
        } catch (IOException e) {
            return false; // the next scan tries again
        }
        if (known != null && moves) {
            known.nonUtf8Path = path.equals(plain) ? null : path;
        }
        return true;
    }

    void scanEnded() {
        rejectedBefore = rejected;
        rejected = new HashSet<>();
    }

    /** A name can be too long to exist once its odd bytes are spelled out. */
    private boolean exists(Path path) throws IOException {
        boolean[] found = {false};
        Retries.refusalOf(() -> found[0] = source.disk().stat(path) != null);
        return found[0];
    }
}
