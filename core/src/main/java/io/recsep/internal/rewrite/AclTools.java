package io.recsep.internal.rewrite;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and changes POSIX ACLs, which Java cannot, by running ls, getfacl and setfacl. Each may be missing. */
final class AclTools {
    private static final Pattern OWNER_AND_GROUP = Pattern.compile("(?ms)^user::([-rwx]{3})$.*^group::([-rwx]{3})$");
    private static final int AFTER_MODE = "-rwxrwxrwx".length();

    enum HasAcl {
        YES,
        NO,
        UNKNOWN
    }

    private AclTools() {}

    static HasAcl hasAcl(Path file) throws InterruptedIOException {
        // BusyBox's ls never shows the plus sign. --author makes it fail, so the result is UNKNOWN and not a wrong NO.
        String listing = run(file, "ls", "-dlnL", "--author");
        if (listing == null || listing.length() <= AFTER_MODE) {
            return HasAcl.UNKNOWN;
        }
        return listing.charAt(AFTER_MODE) == '+' ? HasAcl.YES : HasAcl.NO;
    }

    /** Returns false if the file may still have an ACL. */
    static boolean remove(Path file) throws InterruptedIOException {
        return run(file, "setfacl", "-b") != null;
    }

    /**
     * For a file that could not get its original's group: adds the original's owner and group to its ACL, with the
     * rights that they had, and gives its own group none. The mask stays. Returns false if nothing was changed.
     */
    static boolean addFormerOwners(Path file, Path original, int uid, int gid) throws InterruptedIOException {
        String acl = run(original, "getfacl", "-cnE");
        Matcher rights = OWNER_AND_GROUP.matcher(acl == null ? "" : acl);
        if (!rights.find()) {
            return false;
        }
        String entries = "u:" + Integer.toUnsignedString(uid) + ":" + rights.group(1) + ",g:"
                + Integer.toUnsignedString(gid) + ":" + rights.group(2) + ",g::---";
        return run(file, "setfacl", "-n", "-m", entries) != null;
    }

    /** Returns what the program printed, or null if it is missing or failed. */
    private static @Nullable String run(Path file, String... command) throws InterruptedIOException {
        String name = file.toAbsolutePath().toString();
        List<String> arguments = new ArrayList<>(List.of(command));
        arguments.add(name);
        ProcessBuilder builder = new ProcessBuilder(arguments).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().remove("POSIXLY_CORRECT"); // it takes most options away from getfacl and setfacl
        try {
            if (!Path.of(name).equals(file.toAbsolutePath())) {
                return null; // the locale's charset cannot encode the name, so the program would get a different one
            }
            Process process = builder.start();
            try (InputStream out = process.getInputStream()) {
                String printed = new String(out.readAllBytes(), ISO_8859_1);
                return process.waitFor() == 0 ? printed : null;
            } finally {
                process.destroy();
            }
        } catch (IOException | InvalidPathException e) {
            return null;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while running " + command[0]);
        }
    }
}
