package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.SourceContext;
import io.recsep.internal.io.Retries;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps two files from having the same name, and so the same key. A byte that is not UTF-8 appears in a name as {@code
 * %XX}, and another file may really be called that. The file that is really called so is sent, and the other fails
 * until it is renamed.
 */
final class NameCollisions {
    private final SourceContext source;
    private Set<Path> failed = new HashSet<>();
    private Set<Path> failedLastScan = Set.of();

    NameCollisions(SourceContext source) {
        this.source = source;
    }

    /**
     * Tells whether the file at this path may use this name. If it may, {@code known} gets the path.
     *
     * @param known the file that has had the name so far, or null
     */
    boolean admits(String name, Path path, @Nullable InputFile known) {
        if (name.indexOf('%') < 0) {
            return true;
        }
        Path plain = source.resolve(name);
        Path earlier = known == null ? path : known.path();
        try {
            boolean taken = !path.equals(plain) && (exists(plain) || (!path.equals(earlier) && exists(earlier)));
            if (taken || failedLastScan.contains(path)) {
                if (failed.add(path) && !failedLastScan.contains(path)) {
                    String reason = "two files have this key, since one's name has bytes that are not UTF-8,"
                            + " which a key shows as %XX. That one is not sent; rename it";
                    source.metrics().rejected(name, reason);
                }
                return false;
            }
        } catch (IOException e) {
            return false; // the next scan tries again
        }
        if (known != null && !path.equals(earlier)) {
            known.foundAt(path);
        }
        return true;
    }

    void scanEnded() {
        failedLastScan = failed;
        failed = new HashSet<>();
    }

    /** Returns false for a name that the file system refuses, as one that {@code %XX} has made too long. */
    private boolean exists(Path path) throws IOException {
        boolean[] found = {false};
        Retries.persistentFailure(() -> found[0] = source.disk().stat(path) != null);
        return found[0];
    }
}
