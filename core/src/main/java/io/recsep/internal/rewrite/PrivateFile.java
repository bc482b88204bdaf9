package io.recsep.internal.rewrite;

import static java.util.Objects.requireNonNull;

import io.recsep.internal.io.DiskFiles;
import io.recsep.internal.rewrite.AclCopy.Result;
import io.recsep.internal.rewrite.AclTools.HasAcl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A new file that only this process's user can open while it is written, and that then takes the permissions of its
 * original, POSIX ACL included. What cannot be kept exactly is narrowed, so that nobody gains a right.
 */
public final class PrivateFile {
    private static final boolean LINUX = System.getProperty("os.name", "").equals("Linux");

    private final Path file;
    private final Path original;
    private final boolean unix;
    private final int modeAtStart;
    private final @Nullable AclCopy aclCopy;
    private final Result acl;

    private PrivateFile(Path file, Path original) throws IOException {
        this.file = file;
        this.original = original;
        this.unix = DiskFiles.isUnix(file) && DiskFiles.isUnix(original);
        this.modeAtStart = unix ? FilePermissions.mode(original) : 0;
        this.aclCopy = unix && LINUX ? new AclCopy(original, modeAtStart, file) : null;
        if (aclCopy == null) {
            FilePermissions.createPrivate(file);
            this.acl = Result.SAME;
        } else {
            this.acl = aclCopy.create();
        }
    }

    /** Makes the file, empty. Fails if its name is taken. After any other failure the caller deletes the file. */
    public static PrivateFile create(Path file, Path original) throws IOException {
        return new PrivateFile(file, original);
    }

    /**
     * Gives the file its original's permissions, owner, group, {@code user.*} attributes and modification time. Call it
     * after the last write, while the original still exists. Returns false if owner, group or permissions differ.
     */
    public boolean finishAsCopy() throws IOException {
        // The time comes first: setting it opens the file, which the final permissions may not allow.
        Files.setLastModifiedTime(file, Files.getLastModifiedTime(original));
        return finishAsNewVersion();
    }

    /** Like {@link #finishAsCopy}, but without the time. */
    boolean finishAsNewVersion() throws IOException {
        FilePermissions.copyExtended(original, file);
        if (!unix) {
            return true;
        }
        OwnerAndMode wanted = ownership();
        boolean sameGroup = FilePermissions.trySet(file, "unix:gid", wanted.gid());
        int mode = safeMode(wanted, sameGroup);
        boolean owned = FilePermissions.trySet(file, "unix:uid", wanted.uid()) && sameGroup;
        // A set-user-ID bit must not pass to another owner.
        return FilePermissions.trySet(file, "unix:mode", owned ? mode : mode & 0777) && owned && isAclKept();
    }

    /** Gives the file only its original's permissions and group. Returns false if the permissions had to change. */
    boolean finishAsOutput() throws IOException {
        if (!unix) {
            return true;
        }
        FilePermissions.removeExtended(file);
        OwnerAndMode wanted = ownership();
        int mode = safeMode(wanted, FilePermissions.trySet(file, "unix:gid", wanted.gid()));
        FilePermissions.trySet(file, "unix:mode", mode & 0777);
        return mode == wanted.mode() && isAclKept();
    }

    private record OwnerAndMode(int uid, int gid, int mode) {}

    /** Reads the original's owner and mode. The ACL was copied earlier, so mode bits gained since are left out. */
    private OwnerAndMode ownership() throws IOException {
        Map<String, Object> now = Files.readAttributes(original, "unix:mode,uid,gid");
        return new OwnerAndMode(
                (int) requireNonNull(now.get("uid")),
                (int) requireNonNull(now.get("gid")),
                (int) requireNonNull(now.get("mode")) & modeAtStart);
    }

    private boolean isAclKept() {
        return acl == Result.SAME || acl == Result.NO_PERMISSIONS;
    }

    /** Returns the original's mode, without any bits that would give someone more rights than on the original. */
    private int safeMode(OwnerAndMode wanted, boolean sameGroup) throws IOException {
        int mode = wanted.mode();
        if (acl == Result.NO_PERMISSIONS || (acl == Result.SAME && sameGroup)) {
            return mode;
        }
        int ownerOnly = mode & ~077;
        if (aclCopy != null && aclCopy.originalHasAcl() == HasAcl.YES) {
            return acl == Result.SAME && AclTools.addFormerOwners(file, original, wanted.uid(), wanted.gid())
                    ? mode
                    : ownerOnly;
        }
        // Under another group, a user may count as group where they were other, or the reverse. So both get only the
        // rights that both had.
        int shared = (mode >> 3) & mode & 07;
        return ownerOnly | (shared << 3) | shared;
    }
}
