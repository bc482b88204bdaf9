package io.recsep;

import io.recsep.internal.rewrite.BackupPattern;
import io.recsep.internal.rewrite.RewriteTarget;
import java.io.OutputStream;
import java.nio.file.Path;

/** Where the new version of a text goes. A file appears complete and synced, or not at all. */
public final class Destination {
    final RewriteTarget target;

    private Destination(RewriteTarget target) {
        this.target = target;
    }

    /**
     * Replaces the file, unless it needs no change. Permissions and a POSIX ACL are kept, and the owner where the process may. A
     * symbolic link is followed and stays a link. Other hard links keep the old content. If another program changes the
     * file meanwhile, the edit fails.
     */
    public static Destination inPlace() {
        return new Destination(new RewriteTarget.InPlace(null));
    }

    /**
     * Does as {@link #inPlace}, and keeps the old version of a file that changes. An older backup is replaced.
     *
     * @param backup a suffix such as {@code .bak}, or a pattern such as {@code old/*} in which {@code *} is the name
     * @throws IllegalArgumentException if that gives no other name than the file's own
     */
    public static Destination inPlaceWithBackup(String backup) {
        return new Destination(new RewriteTarget.InPlace(new BackupPattern(backup)));
    }

    /**
     * Writes this file, whether or not anything changes, and leaves the original alone. Missing folders are made. For a
     * {@link TextTree} the path is a folder.
     */
    public static Destination copy(Path path) {
        return new Destination(new RewriteTarget.Copy(path));
    }

    /** Writes to a stream, which is flushed and left open. An edit that fails may have written part of its output. */
    public static Destination stream(OutputStream out) {
        return new Destination(new RewriteTarget.Stream(out));
    }

    /** Writes nothing. The result tells what would change. */
    public static Destination dryRun() {
        return new Destination(new RewriteTarget.DryRun());
    }
}
