package io.recsep.internal.rewrite;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import io.recsep.internal.io.Publisher;
import io.recsep.internal.rewrite.AclTools.HasAcl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import org.jspecify.annotations.Nullable;

/**
 * Makes an empty file with the POSIX ACL of another file, on Linux. Its mode is 0600, which sets the ACL's mask to
 * nothing, so the entries take effect only when the file gets its final mode.
 *
 * <p>Java's only way to copy an ACL is {@link Files#copy} with attributes. That copies the content too, and sets the
 * ACL last. So the copy (the draft) is made in a private folder, and is emptied before it is moved out.
 */
final class AclCopy {
    /** Up to this size, copying a file is faster than running {@code ls} to find out whether it has an ACL. */
    private static final long ALWAYS_COPY_BYTES = 2 << 20;

    private static final FileAttribute<?> FOR_OWNER = permissions("rwx------");
    private static final FileAttribute<?> FOR_ALL = permissions("rwxrwxrwx");
    private static final int UMASK = umask();
    private static final ShortLivedCache<Folder, HasAcl> DEFAULT_ACLS = new ShortLivedCache<>();

    enum Result {
        /** The file has the original's ACL, or neither has one. */
        SAME,
        /** The file may have entries from its folder's default ACL, or lack some that could not be checked for. */
        IN_DOUBT,
        /** The original has an ACL that the file lacks. */
        LOST,
        /** The mount decides who may do what, as with FAT and most SMB shares. */
        NO_PERMISSIONS
    }

    /** A folder, and the mode that a file gets there when it asks for 0777. */
    private record Folder(Path path, int widestMode) {}

    private final Path original;
    private final int mode;
    private final Path file;
    private @Nullable HasAcl originalHasAcl;

    AclCopy(Path original, int mode, Path file) {
        this.original = original;
        this.mode = mode;
        this.file = file;
    }

    /** Fails if the file's name is taken. */
    Result create() throws IOException {
        Path folder = AtomicFileWriter.nameBeside(file);
        try {
            Files.createDirectory(folder, FOR_OWNER);
        } catch (IOException e) {
            return createWithoutFolder();
        }
        Path draft = folder.resolve(folder.getFileName());
        try {
            int folderMode = FilePermissions.mode(folder);
            if ((folderMode & 077) != 0) {
                FilePermissions.createPrivate(file);
                return Result.NO_PERMISSIONS;
            } else if ((folderMode & 0700) != 0700) {
                FilePermissions.trySet(folder, "unix:mode", folderMode | 0700);
            }
            Result result = createDraft(draft, folder);
            Files.move(draft, file);
            return result;
        } finally {
            Files.deleteIfExists(draft);
            Files.delete(folder);
        }
    }

    /** Runs {@code ls} at most once. */
    HasAcl originalHasAcl() throws IOException {
        if (originalHasAcl == null) {
            originalHasAcl = AclTools.hasAcl(original);
        }
        return originalHasAcl;
    }

    /** Some folders allow new files but no subfolders. In most, this fails just as creating the subfolder did. */
    private Result createWithoutFolder() throws IOException {
        FilePermissions.createPrivate(file);
        if (originalHasAcl() == HasAcl.YES) {
            return Result.LOST;
        }
        return originalHasAcl() == HasAcl.NO && AclTools.hasAcl(file) == HasAcl.NO ? Result.SAME : Result.IN_DOUBT;
    }

    private Result createDraft(Path draft, Path folder) throws IOException {
        boolean inherits = newFileInheritsAcl(draft);
        boolean copied = (Files.size(original) <= ALWAYS_COPY_BYTES || originalHasAcl() != HasAcl.NO) && copyTo(draft);
        if (!copied) {
            FilePermissions.createPrivate(draft);
        }
        boolean aclCopied = copied && supportsAcls(folder);
        Result result = aclCopied && !inherits ? Result.SAME : compare(draft, copied, inherits);
        if (copied) {
            // The copy took the original's owner, and the caller decides whether it should.
            FilePermissions.trySet(draft, "unix:uid", (int) Files.getAttribute(folder, "unix:uid"));
        }
        FilePermissions.trySet(draft, "unix:mode", 0600);
        Files.newByteChannel(draft, WRITE, TRUNCATE_EXISTING).close();
        return result;
    }

    private Result compare(Path draft, boolean copied, boolean inherits) throws IOException {
        return switch (originalHasAcl()) {
            case YES -> copied && (inherits || AclTools.hasAcl(draft) == HasAcl.YES) ? Result.SAME : Result.LOST;
            case NO -> !inherits || AclTools.remove(draft) ? Result.SAME : Result.IN_DOUBT;
            case UNKNOWN -> inherits || groupExceedsOthers() ? Result.IN_DOUBT : Result.SAME;
        };
    }

    private boolean copyTo(Path draft) throws IOException {
        try {
            Files.copy(original, draft, COPY_ATTRIBUTES);
            return true;
        } catch (IOException e) {
            Files.deleteIfExists(draft);
            return false; // an output file that is to be replaced need not be readable
        }
    }

    /** A copy to a file system without ACLs loses them silently. True means that the new file's has them. */
    private boolean supportsAcls(Path folder) throws IOException {
        return Publisher.parent(file).equals(Publisher.parent(original))
                || Files.getAttribute(folder, "unix:dev").equals(Files.getAttribute(original, "unix:dev"))
                || FileSystemTypes.alwaysHasAcls(Publisher.parent(file));
    }

    /**
     * Tells whether the folder has a default ACL. One overrides the umask, so most show in the mode of a new file. One
     * that gives the same mode as the umask takes {@code ls} to find, which is run only if the inherited entries could
     * give someone more rights than everyone has.
     */
    private boolean newFileInheritsAcl(Path probe) throws IOException {
        Files.createFile(probe, FOR_ALL);
        try {
            int widest = FilePermissions.mode(probe);
            boolean overridesUmask = UMASK >= 0 && widest != (0777 & ~UMASK);
            if (!overridesUmask && !groupExceedsOthers()) {
                return false;
            }
            HasAcl hasAcl = DEFAULT_ACLS.get(new Folder(Publisher.parent(file), widest), () -> AclTools.hasAcl(probe));
            return hasAcl == HasAcl.UNKNOWN ? overridesUmask : hasAcl == HasAcl.YES;
        } finally {
            Files.delete(probe);
        }
    }

    /** Under an ACL, a mode's group bits are the mask: the most that any entry gives. */
    private boolean groupExceedsOthers() {
        return ((mode >> 3) & ~mode & 07) != 0;
    }

    private static FileAttribute<?> permissions(String letters) {
        return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(letters));
    }

    /** Returns -1 if the kernel does not tell. */
    private static int umask() {
        try {
            return Files.readAllLines(Path.of("/proc/self/status"), ISO_8859_1).stream()
                    .filter(line -> line.startsWith("Umask:"))
                    .mapToInt(line ->
                            Integer.parseInt(line.substring("Umask:".length()).strip(), 8))
                    .findFirst()
                    .orElse(-1);
        } catch (IOException e) {
            return -1;
        }
    }
}
