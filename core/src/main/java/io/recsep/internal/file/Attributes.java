package io.recsep.internal.file;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.util.Map;

/** Permissions, owners and links, on the file systems that have them. */
final class Attributes {
    private static final int PERMISSIONS = 0777;
    private static final int WITH_SPECIAL_BITS = 07777;

    private Attributes() {}

    static boolean isPipeOrDevice(Path path) {
        try {
            return Files.readAttributes(path, BasicFileAttributes.class).isOther();
        } catch (IOException e) {
            return false; // whoever opens it gets the cause
        }
    }

    static int links(Path file) throws IOException {
        return isUnix(file) ? (int) Files.getAttribute(file, "unix:nlink") : 1;
    }

    /** Makes an empty file that only its owner can open. */
    static void createPrivate(Path file) throws IOException {
        if (isUnix(file)) {
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        } else {
            Files.createFile(file);
        }
    }

    /** Gives a copy the permissions of its original. */
    static void copyPermissions(Path from, Path to) throws IOException {
        if (isUnix(from) && isUnix(to)) {
            trySet(to, "unix:mode", (int) Files.getAttribute(from, "unix:mode") & PERMISSIONS);
        }
    }

    /** Makes a file ready to take another's place. Returns false if its owner, group or permissions stay different. */
    static boolean copyAll(Path from, Path to) throws IOException {
        copyExtended(from, to);
        if (!isUnix(from)) {
            return true;
        }
        Map<String, Object> wanted = Files.readAttributes(from, "unix:mode,uid,gid");
        boolean owned = trySet(to, "unix:gid", (int) requireNonNull(wanted.get("gid")));
        owned &= trySet(to, "unix:uid", (int) requireNonNull(wanted.get("uid")));
        // A set-user-ID bit must not pass to another owner.
        int mode = (int) requireNonNull(wanted.get("mode")) & (owned ? WITH_SPECIAL_BITS : PERMISSIONS);
        return trySet(to, "unix:mode", mode) && owned;
    }

    private static boolean trySet(Path file, String attribute, int value) throws IOException {
        int mask = attribute.equals("unix:mode") ? WITH_SPECIAL_BITS : -1;
        if (((int) Files.getAttribute(file, attribute) & mask) == value) {
            return true;
        }
        try {
            Files.setAttribute(file, attribute, value);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private static void copyExtended(Path from, Path to) {
        UserDefinedFileAttributeView source = Files.getFileAttributeView(from, UserDefinedFileAttributeView.class);
        UserDefinedFileAttributeView target = Files.getFileAttributeView(to, UserDefinedFileAttributeView.class);
        if (source == null || target == null) {
            return;
        }
        try {
            for (String name : source.list()) {
                ByteBuffer value = ByteBuffer.allocate(source.size(name));
                source.read(name, value);
                target.write(name, value.flip());
            }
        } catch (IOException e) {
            return; // many file systems have none
        }
    }

    private static boolean isUnix(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("unix");
    }
}
