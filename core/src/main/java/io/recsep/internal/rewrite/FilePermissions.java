package io.recsep.internal.rewrite;

import io.recsep.internal.io.DiskFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserDefinedFileAttributeView;

/** Reads and sets modes, owners and {@code user.*} extended attributes, on the file systems that have them. */
final class FilePermissions {
    private static final int WITH_SPECIAL_BITS = 07777;

    private FilePermissions() {}

    /** Makes an empty file that only its owner can open. */
    static void createPrivate(Path file) throws IOException {
        if (DiskFiles.isUnix(file)) {
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        } else {
            Files.createFile(file);
        }
    }

    static int mode(Path file) throws IOException {
        return (int) Files.getAttribute(file, "unix:mode") & WITH_SPECIAL_BITS;
    }

    /** Returns false if the process may not, or the file system cannot. */
    static boolean trySet(Path file, String attribute, int value) throws IOException {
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

    static void copyExtended(Path from, Path to) {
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

    static void removeExtended(Path file) {
        UserDefinedFileAttributeView view = Files.getFileAttributeView(file, UserDefinedFileAttributeView.class);
        if (view == null) {
            return;
        }
        try {
            for (String name : view.list()) {
                view.delete(name);
            }
        } catch (IOException e) {
            return; // many file systems have none
        }
    }
}
