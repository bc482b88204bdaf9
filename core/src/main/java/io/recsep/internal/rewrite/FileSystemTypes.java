package io.recsep.internal.rewrite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/** Looks up the type of a folder's file system, to tell whether it is SMB or has ACLs. */
public final class FileSystemTypes {
    private static final Set<String> SMB = Set.of("cifs", "smb3");
    private static final Set<String> WITH_ACLS = Set.of("ext4", "xfs", "btrfs");
    private static final ShortLivedCache<Path, String> TYPES = new ShortLivedCache<>();

    private FileSystemTypes() {}

    /** Tells whether the folder is mounted by Linux's SMB client. */
    public static boolean isSmb(Path folder) {
        return SMB.contains(type(folder));
    }

    /** Returns false if the file system may lack POSIX ACLs. */
    static boolean alwaysHasAcls(Path folder) {
        return WITH_ACLS.contains(type(folder));
    }

    private static String type(Path folder) {
        try {
            return TYPES.get(folder, () -> Files.getFileStore(folder).type());
        } catch (IOException e) {
            return "unknown"; // a chroot may have no table of mounts
        }
    }
}
