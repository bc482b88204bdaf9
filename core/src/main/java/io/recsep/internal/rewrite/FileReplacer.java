package io.recsep.internal.rewrite;

import io.recsep.internal.content.FileInput;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.io.Publisher;
import io.recsep.internal.io.Stat;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;

/**
 * Renames a finished file over its target, in such a way that no failure loses both the new and the old version.
 *
 * <p>SMB refuses a rename over a file that is open. Linux's client then deletes that file and tries again, which fails
 * too, and the file disappears when its reader closes it. So on SMB the old version is first renamed to a hidden name,
 * which either works or changes nothing.
 */
record FileReplacer(Disk disk, Publisher publisher) {
    private static final ShortLivedCache<Path, Set<Path>> LISTINGS = new ShortLivedCache<>();

    /** The rename failed and may have deleted the target, so the caller must not delete the new file. */
    static final class TargetLostException extends IOException {
        TargetLostException(Path kept, IOException cause) {
            super(
                    "it could not be replaced, and the attempt may have deleted it; the new version is kept as "
                            + Printable.of(kept) + ": " + Printable.cause(cause),
                    cause);
        }
    }

    /** The new name is durable once the caller has synced the publisher. */
    void rename(Path file, Path target) throws IOException {
        Stat old = disk.stat(target);
        if (old == null) {
            publisher.rename(file, target);
        } else if (FileSystemTypes.isSmb(Publisher.parent(target))) {
            inTwoSteps(file, asListed(target));
        } else {
            inOneStep(file, target, old);
        }
    }

    /** Between the renames the target's name is missing. A process killed there leaves both versions, hidden. */
    void inTwoSteps(Path file, Path target) throws IOException {
        Path oldVersion = AtomicFileWriter.nameForVersion(target, "old");
        try {
            disk.rename(target, oldVersion);
        } catch (IOException e) {
            throw failure("it cannot be replaced; another program may have it open", e);
        }
        try {
            publisher.rename(file, target);
        } catch (IOException e) {
            try {
                disk.rename(oldVersion, target);
            } catch (IOException notPutBack) {
                e.addSuppressed(notPutBack);
                throw failure("it could not be replaced, and is left as " + Printable.of(oldVersion), e);
            }
            throw e;
        }
        try {
            publisher.sync();
            disk.delete(oldVersion);
        } catch (IOException e) {
            throw failure("the new content is in place, but the old is left as " + Printable.of(oldVersion), e);
        }
    }

    /**
     * Returns the name in the letter case that its folder lists. SMB finds a file by its name in any case, and a rename
     * to the name as the user typed it would change the case.
     */
    Path asListed(Path file) throws IOException {
        Path folder = Publisher.parent(file);
        Set<Path> listed = LISTINGS.get(folder, () -> Set.copyOf(DiskFiles.list(disk, folder)));
        String name = String.valueOf(file.getFileName());
        return listed.contains(file.toAbsolutePath())
                ? file
                : DiskFiles.list(disk, folder).stream()
                        .filter(each -> name.equalsIgnoreCase(String.valueOf(each.getFileName())))
                        .reduce((first, next) -> next.equals(file.toAbsolutePath()) ? next : first)
                        .orElse(file);
    }

    private static IOException failure(String message, IOException cause) {
        return new IOException(message + ": " + Printable.cause(cause), cause);
    }

    /** An SMB share can appear as another type of mount, as in a container, so a failure checks the target. */
    private void inOneStep(Path file, Path target, Stat old) throws IOException {
        int links = old.isFile() ? FileInput.links(target) : 0;
        try {
            publisher.rename(file, target);
        } catch (IOException e) {
            if (!old.isFile() || isIntact(target, old, links)) {
                throw e;
            }
            throw new TargetLostException(keep(file, target), e);
        }
    }

    /** A file that SMB deletes on its last close is still listed, but has lost a link or cannot be opened. */
    private boolean isIntact(Path target, Stat old, int links) {
        try {
            disk.open(target, Disk.Access.READ).close();
            Stat now = disk.stat(target);
            return now != null && now.inode() == old.inode() && FileInput.links(target) >= links;
        } catch (IOException e) {
            return false;
        }
    }

    /** Tries to rename the staged file to NAME.new, so that nobody deletes it as a leftover. Returns where it is. */
    private Path keep(Path file, Path target) {
        Path kept = AtomicFileWriter.nameForVersion(target, "new");
        try {
            disk.rename(file, kept);
            return kept;
        } catch (IOException e) {
            return file;
        }
    }
}
