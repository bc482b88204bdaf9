package io.recsep;

import io.recsep.internal.rewrite.BackupPattern;
import io.recsep.internal.rewrite.RewriteTarget;
import java.io.OutputStream;
import java.nio.file.Path;

/**
 * Where the new version of a text goes. Creating a destination touches no file: if it cannot be written, the operation
 * that uses it throws {@link TextException}.
 *
 * <p>A file is written under a temporary name, synced and renamed, so it appears complete or not at all. A failure
 * leaves it as it was, though new folders and a backup that is already made remain. The exception is a failure during
 * or after the rename, whose message says that the new content is in place, or under what name a version is kept.
 */
public final class Destination {
    final RewriteTarget target;

    Destination(RewriteTarget target) {
        this.target = target;
    }

    /**
     * Replaces the file, unless it needs no change. Permissions and a POSIX ACL are kept, and the owner if the process
     * may set it. A symbolic link is followed and stays a link. Other hard links keep the old content. The operation
     * fails if another program changes the file meanwhile, or if the input is a stream or a pipe.
     */
    public static Destination inPlace() {
        return new Destination(new RewriteTarget.InPlace(null, false));
    }

    /**
     * Like {@link #inPlace}, but also keeps the old version of a file that changes. An older backup is replaced. The
     * operation fails if the backup's name turns out to be a folder or the file itself.
     *
     * @param backup a suffix such as {@code .bak}, or a pattern such as {@code old/*} in which {@code *} is the name
     * @throws IllegalArgumentException if that cannot name another file, as {@code *} or {@code old/} cannot
     */
    public static Destination inPlaceWithBackup(String backup) {
        return new Destination(new RewriteTarget.InPlace(new BackupPattern(backup), false));
    }

    /**
     * Writes this file, whether or not anything changes, and leaves the original alone. Missing folders are made, and
     * an existing file is replaced but keeps its permissions. A symbolic link is followed, even to a missing file. The
     * original's own path means {@link #inPlace}, and a pipe or a device is written as a {@link #stream} is. For a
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

    /**
     * Returns a destination like this one, whose new file gets the original's modification time. It makes no difference
     * if the input or the output is a stream.
     */
    public Destination keepingTimes() {
        if (target instanceof RewriteTarget.InPlace inPlace) {
            return new Destination(new RewriteTarget.InPlace(inPlace.backup(), true));
        } else if (target instanceof RewriteTarget.Copy copy) {
            return new Destination(new RewriteTarget.Copy(copy.path(), true));
        }
        return this;
    }
}
