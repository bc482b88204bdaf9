package io.recsep;

import static io.recsep.Edits.file;
import static io.recsep.Edits.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A file's new version appears complete and synced, or not at all. */
class InPlaceTest {
    private static final Edit TO_LF = Edit.convert(Separator.LF);

    @TempDir
    Path folder;

    /** The large file has a stretch that needs no change, and is written on a second thread. */
    @ParameterizedTest
    @CsvSource({"1,false", "1,true", "3000,true"})
    void aFailureAtAnyStepLeavesTheOriginalOrTheWholeNewVersion(int size, boolean backup) throws IOException {
        String head = ("x".repeat(99) + "\n").repeat(size);
        String before = head + head.replace("\n", "\r\n").repeat(9);
        String after = head.repeat(10);
        Destination destination = backup ? Destination.inPlaceWithBackup(".bak") : Destination.inPlace();
        int failures = 0;
        for (int failing = 1; ; failing++) {
            Path file = file(folder, failing + "/a.txt", before);
            AtomicInteger left = new AtomicInteger(failing);
            ReadOptions options = WatchedDisk.options(operation -> {
                if (left.decrementAndGet() == 0) {
                    throw new IOException("No space left on device");
                }
            });
            boolean inPlace = true;
            try {
                TextFile.of(file, options).apply(TO_LF, destination);
            } catch (TextException e) {
                failures++;
                assertThat(e).hasMessageStartingWith(file.toString()).hasMessageContaining("No space left");
                inPlace = e.getMessage().contains("the new content is in place");
            }
            Path kept = file.resolveSibling("a.txt.bak");
            assertThat(Files.readString(file).equals(inPlace ? after : before))
                    .as("step %d", failing)
                    .isTrue();
            assertThat(names(file.getParent())).isSubsetOf("a.txt", "a.txt.bak");
            if (Files.exists(kept) || (backup && inPlace)) {
                assertThat(Files.readString(kept).equals(before)).isTrue();
            }
            Files.delete(file);
            Files.deleteIfExists(kept);
            if (left.get() > 0) {
                break;
            }
        }
        assertThat(failures).isGreaterThan(10);
    }

    @Test
    void theContentIsSyncedBeforeTheRenameAndTheFolderAfter() throws IOException {
        List<String> operations = new ArrayList<>();

        TextFile.of(file(folder, "a.txt", "a\r\n"), WatchedDisk.options(operations::add))
                .apply(TO_LF);

        assertThat(operations)
                .filteredOn(name -> name.matches("write|sync|rename"))
                .containsExactly("write", "sync", "rename", "sync");
    }

    @Test
    void convertingTwiceChangesNothingTheSecondTime() throws IOException {
        Path file = file(folder, "a.txt", "a\r\nb\r\r\n");
        assertThat(TextFile.of(file).apply(TO_LF).changed()).isTrue();
        FileTime old = FileTime.fromMillis(1_000_000_000_000L);
        Files.setLastModifiedTime(file, old);
        Files.setLastModifiedTime(folder, old);

        EditResult second = TextFile.of(file).apply(TO_LF, Destination.inPlaceWithBackup(".bak"));

        assertThat(second.changed()).isFalse();
        assertThat(Files.getLastModifiedTime(file)).isEqualTo(old);
        assertThat(Files.getLastModifiedTime(folder)).isEqualTo(old);
    }

    @Test
    void aRangeThatNeverEndsDeletesNothing() throws IOException {
        Path file = file(folder, "a.txt", "a\nBEGIN\nEND\nBEGIN\nb\n");

        assertThatThrownBy(() -> TextFile.of(file).apply(Edit.deleteBetween("BEGIN", "END")))
                .hasMessage(file + ": the range that starts at line 4 never ends: no later line matches 'END'");
        assertThat(Files.readString(file)).isEqualTo("a\nBEGIN\nEND\nBEGIN\nb\n");
    }

    @Test
    void deletingTheLastLinesIsAChange() throws IOException {
        Path file = file(folder, "a.txt", "a\nb\nc\n");

        assertThat(TextFile.of(file).apply(Edit.deleteLinesFrom(2)).changed()).isTrue();
        assertThat(Files.readString(file)).isEqualTo("a\n");
    }

    @Test
    void aFileThatChangesMeanwhileIsLeftAsTheOtherProgramWroteIt() throws IOException {
        Path file = file(folder, "a.txt", "a\r\n");
        AtomicBoolean once = new AtomicBoolean();
        ReadOptions options = WatchedDisk.options(operation -> {
            if (operation.equals("sync") && !once.getAndSet(true)) {
                Files.writeString(file, "b\r\n", StandardOpenOption.APPEND);
            }
        });

        assertThatThrownBy(() -> TextFile.of(file, options).apply(TO_LF)).hasMessageContaining("changed it meanwhile");
        assertThat(Files.readString(file)).isEqualTo("a\r\nb\r\n");
        assertThat(names(folder)).containsExactly("a.txt");
    }

    @Test
    void permissionsAreKeptAndTheNewVersionIsStagedPrivatelyBesideTheFile() throws IOException {
        assumeTrue(Edits.POSIX);
        Path file = file(folder, "a.sh", "a\r\n");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("r-xr-x--x"));
        List<String> staged = new ArrayList<>();
        ReadOptions options = WatchedDisk.options(operation -> {
            if (operation.equals("write")) {
                Path beside = folder.resolve(names(folder).get(0));
                staged.add(PosixFilePermissions.toString(Files.getPosixFilePermissions(beside)));
            }
        });

        TextFile.of(file, options).apply(TO_LF);

        assertThat(staged).containsExactly("rw-------");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("r-xr-x--x");
    }

    @Test
    void rootKeepsTheOwner() throws IOException {
        assumeTrue(Edits.POSIX && Files.getAttribute(folder, "unix:uid").equals(0), "skipped: not run as root");
        Path file = file(folder, "a.txt", "a\r\n");
        Files.setAttribute(file, "unix:uid", 1234);
        Files.setAttribute(file, "unix:gid", 2345);

        assertThat(TextFile.of(file).apply(TO_LF).warnings()).isEmpty();
        assertThat(Files.readAttributes(file, "unix:uid,gid"))
                .containsEntry("uid", 1234)
                .containsEntry("gid", 2345);
    }

    @Test
    void aSymbolicLinkIsEditedThroughAndOtherHardLinksKeepTheOldContent() throws IOException {
        assumeTrue(Edits.POSIX);
        Path file = file(folder, "real/a.txt", "a\r\n");
        Path hard = Files.createLink(folder.resolve("hard.txt"), file);
        Path link = Files.createSymbolicLink(folder.resolve("link.txt"), Path.of("real/a.txt"));

        EditResult result = TextFile.of(link).apply(TO_LF);

        assertThat(link).isSymbolicLink();
        assertThat(Files.readString(file)).isEqualTo("a\n");
        assertThat(Files.readString(hard)).isEqualTo("a\r\n");
        assertThat(result.warnings()).extracting(Warning::kind).containsExactly(Warning.Kind.HARD_LINK);
    }

    @ParameterizedTest
    @CsvSource({".bak,a b.txt.bak", "~,a b.txt~", "orig_*,orig_a b.txt", "old/%20/*.1,old/%20/a b.txt.1"})
    void aBackupIsNamedBySuffixOrPattern(String pattern, String name) throws IOException {
        Path file = file(folder, "a b.txt", "a\r\n");

        TextFile.of(file).apply(TO_LF, Destination.inPlaceWithBackup(pattern));

        assertThat(names(folder)).containsExactlyInAnyOrder("a b.txt", name);
        assertThat(Files.readString(folder.resolve(name))).isEqualTo("a\r\n");
    }

    @Test
    void aBackupCannotBeTheFileItself() throws IOException {
        Path file = file(folder, "in/a.txt", "a\r\n");

        assertThatIllegalArgumentException().isThrownBy(() -> Destination.inPlaceWithBackup(""));
        assertThatThrownBy(() -> TextFile.of(file).apply(TO_LF, Destination.inPlaceWithBackup("../in/*")))
                .hasMessageContaining("it is the file itself");
        assertThat(Files.readString(file)).isEqualTo("a\r\n");
    }

    @Test
    void aNameThatTheLocaleCannotEncodeIsEditedAndBackedUp() throws IOException {
        assumeTrue(System.getProperty("os.name").equals("Linux"), "skipped: names here must be Unicode");
        Path file = Files.writeString(Path.of(URI.create(folder.toUri() + "caf%E9.txt")), "a\r\n");

        TextTree.of(folder)
                .globs("*.txt")
                .writingTo(Destination.inPlaceWithBackup(".bak"))
                .convert(Separator.LF);

        assertThat(Files.readString(file)).isEqualTo("a\n");
        assertThat(Files.readString(Path.of(URI.create(file.toUri() + ".bak")))).isEqualTo("a\r\n");
    }

    @Test
    void aCopyAndADryRunLeaveTheOriginalAlone() throws IOException {
        Path file = file(folder, "a.txt", "a\r\n");

        assertThat(TextFile.of(file).apply(TO_LF, Destination.dryRun()).changed())
                .isTrue();
        TextFile.of(file).apply(TO_LF, Destination.copy(folder.resolve("new/b.txt")));
        TextFile.of(file).apply(Edit.none(), Destination.copy(folder.resolve("c.txt")));

        assertThat(Files.readString(file)).isEqualTo("a\r\n");
        assertThat(Files.readString(folder.resolve("new/b.txt"))).isEqualTo("a\n");
        assertThat(Files.readString(folder.resolve("c.txt"))).isEqualTo("a\r\n");
    }

    @Test
    void aCopyToADescriptorIsAppendedToWhatItLeadsTo() throws IOException {
        Path descriptors = Path.of("/proc/self/fd");
        assumeTrue(Files.isDirectory(descriptors), "skipped: there is no " + descriptors);
        Path log = file(folder, "log", "old\n").toRealPath();

        try (OutputStream redirected = Files.newOutputStream(log, StandardOpenOption.APPEND);
                Stream<Path> open = Files.list(descriptors)) {
            Path descriptor =
                    open.filter(each -> leadsTo(each, log)).findFirst().orElseThrow();
            Edits.text("a\r\n").apply(TO_LF, Destination.copy(descriptor));
            redirected.write('z');
        }

        assertThat(Files.readString(log)).isEqualTo("old\na\nz");
    }

    @Test
    void aFileThatTurnsOutBinaryAfterALongTextualHeadIsLeftAlone() throws IOException {
        byte[] bytes = new byte[200_000];
        new Random(1).nextBytes(bytes);
        for (int at = 0; at < 100_000; at++) {
            bytes[at] = (byte) "echo\r\n".charAt(at % 6);
        }
        Path file = file(folder, "installer.sh", bytes);

        assertThat(TextFile.of(file).apply(TO_LF).binary()).isTrue();
        assertThat(TextFile.of(file)
                        .apply(TO_LF, Destination.copy(folder.resolve("copy")))
                        .binary())
                .isTrue();
        assertThat(file).hasBinaryContent(bytes);
        assertThat(folder.resolve("copy")).hasBinaryContent(bytes);
        assertThatThrownBy(() -> Edits.edited(bytes, ReadOptions.defaults(), TO_LF))
                .hasMessageContaining("goes on as binary");
    }

    @Test
    void aMissingFileAndAFolderAreNamedWithTheCause() {
        Path missing = folder.resolve("no\tsuch");

        assertThatThrownBy(() -> TextFile.of(missing).apply(TO_LF))
                .hasMessage(missing.toString().replace("\t", "\\t") + ": no such file or folder");
        assertThatThrownBy(() -> TextFile.of(folder).survey()).hasMessage(folder + ": is a folder, not a file");
    }

    private static boolean leadsTo(Path link, Path file) {
        try {
            return Files.readSymbolicLink(link).equals(file);
        } catch (IOException e) {
            return false; // closed by another thread meanwhile
        }
    }
}
