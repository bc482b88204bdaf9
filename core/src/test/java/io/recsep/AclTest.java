package io.recsep;

import static io.recsep.Edits.file;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.recsep.internal.rewrite.PrivateFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An edit gives nobody a right that they did not have, and keeps a POSIX ACL exactly where it can. */
class AclTest {
    private static final Edit TO_LF = Edit.convert(Separator.LF);
    private static final String NAMED_USER = "u::rw,u:4321:rw,g::-,o::-";
    private static final String PLAIN = "u::rw,g::r,o::-";
    private static final String OPEN_DEFAULT = "u::rwx,u:5432:rwx,g::rwx,o::-";

    /** Under the usual umask, a new file's mode does not reveal this default ACL. */
    private static final String DISCREET_DEFAULT = "u::rwx,u:5432:rx,g::rx,o::rx";

    @TempDir
    Path folder;

    @BeforeEach
    void needsAcls() {
        assumeTrue(
                succeeds("setfacl", "-m", "u:4321:-", folder.toString()) && succeeds("ls", "--author", "/"),
                "skipped: needs setfacl, GNU ls and a file system with ACLs");
    }

    /** The large file is past the size at which ls checks for an ACL before the file is copied. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                NAMED_USER + "||1",
                NAMED_USER + "||1000000",
                "u::r,u:4321:-,g::r,o::r||1",
                NAMED_USER + "|" + OPEN_DEFAULT + "|1",
                PLAIN + "|" + OPEN_DEFAULT + "|1",
                PLAIN + "|" + OPEN_DEFAULT + "|1000000",
                PLAIN + "|" + DISCREET_DEFAULT + "|1",
                PLAIN + "|u::rw,u:5432:rw,g::r,o::-|1",
                "u::rw,g::r,o::r|" + OPEN_DEFAULT + "|1"
            })
    void theNewVersionItsBackupAndANewOutputHaveTheOriginalsAcl(String entries, String inherited, int lines)
            throws IOException {
        Path file = withAcl(file(folder, "a.txt", "a\r\n".repeat(lines)), entries);
        if (inherited != null) {
            run("setfacl", "-d", "--set", inherited, folder.toString());
        }
        String before = acl(file);
        ReadOptions noLinks = WatchedDisk.options(operation -> {
            if (operation.equals("link")) {
                throw new IOException("no hard links");
            }
        });

        EditResult copied = TextFile.of(file).apply(TO_LF, Destination.copy(folder.resolve("b.txt")));
        EditResult edited = TextFile.of(file, noLinks).apply(TO_LF, Destination.inPlaceWithBackup(".bak"));

        assertThat(entries(folder)).containsExactly("a.txt", "a.txt.bak", "b.txt");
        assertThat(entries(folder))
                .allSatisfy(name -> assertThat(acl(folder.resolve(name))).isEqualTo(before));
        assertThat(Files.readString(file).equals("a\n".repeat(lines))).isTrue();
        assertThat(copied.warnings()).isEmpty();
        assertThat(edited.warnings()).isEmpty();
    }

    @Test
    void anOutputThatIsReplacedKeepsItsOwnAcl() throws IOException {
        Path output = withAcl(file(folder, "b.txt", "a longer old text\n"), NAMED_USER);
        String before = acl(output);

        TextFile.of(file(folder, "a.txt", "a\r\n")).apply(TO_LF, Destination.copy(output));

        assertThat(acl(output)).isEqualTo(before);
        assertThat(Files.readString(output)).isEqualTo("a\n");
    }

    @Test
    void aCopyIsEmptyAndPrivateUntilItIsFinishedAndThenHasTheOriginalsTime() throws IOException {
        Path original = withAcl(file(folder, "a.txt", "secret"), NAMED_USER);
        FileTime old = FileTime.fromMillis(1_000_000_000_000L);
        Files.setLastModifiedTime(original, old);
        Path copy = folder.resolve("b.txt");

        PrivateFile created = PrivateFile.create(copy, original);
        assertThat(copy).isEmptyFile();
        assertThat(acl(copy)).contains("mask::---", "other::---");
        Files.writeString(copy, "secret");

        assertThat(created.finishAsCopy()).isTrue();
        assertThat(acl(copy)).isEqualTo(acl(original));
        assertThat(Files.getLastModifiedTime(copy)).isEqualTo(old);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ls", ""})
    void withoutSetfaclInheritedEntriesGetNoRightsAndThereIsAWarning(String installed) throws IOException {
        Path file = withAcl(file(folder, "in/a.txt", "a\r\n"), PLAIN);
        run("setfacl", "-d", "--set", OPEN_DEFAULT, file.getParent().toString());

        assertThat(convertInOwnProcess(file, "env", "PATH=" + folderWith(installed)))
                .contains("[OWNER_NOT_KEPT]");
        assertThat(acl(file)).contains("mask::---", "other::---");
    }

    @Test
    void anAclIsKeptWithNoProgramInstalled() throws IOException {
        Path file = withAcl(file(folder, "in/a.txt", "a\r\n"), NAMED_USER);
        String before = acl(file);

        assertThat(convertInOwnProcess(file, "env", "PATH=" + folderWith(""))).contains("[]");
        assertThat(acl(file)).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "u::rw,g::rw,o::r|user::rw- group::r-- other::r--",
                "u::rw,g::-,o::r|user::rw- group::--- other::---",
                "u::rw,u:4321:rw,g::r,o::-|user::rw- user:1234:rw- user:4321:rw- group::--- group:2345:r-- mask::rw- other::---"
            })
    void aGroupThatCannotBeKeptDoesNotPassItsRightsToAnother(String entries, String expected) throws IOException {
        String[] mayNotChown = {"setpriv", "--bounding-set=-chown", "--inh-caps=-chown", "env"};
        assumeTrue(
                Files.getAttribute(folder, "unix:uid").equals(0) && succeeds(mayNotChown),
                "skipped: needs root and setpriv");
        Path file = withAcl(file(folder, "a.txt", "a\r\n"), entries);
        Files.setAttribute(file, "unix:uid", 1234);
        Files.setAttribute(file, "unix:gid", 2345);

        assertThat(convertInOwnProcess(file, mayNotChown)).contains("[OWNER_NOT_KEPT]");
        assertThat(acl(file)).isEqualTo(expected);
    }

    /** Converts a file and prints the kinds of its warnings. */
    static final class Convert {
        private Convert() {}

        public static void main(String[] arguments) throws IOException {
            EditResult result = TextFile.of(Path.of(arguments[0])).apply(Edit.convert(Separator.LF));
            System.out.println(result.warnings().stream().map(Warning::kind).toList());
        }
    }

    private static String convertInOwnProcess(Path file, String... launcher) throws IOException {
        List<String> command = new ArrayList<>(List.of(launcher));
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Convert.class.getName(), file.toString()));
        return run(command.toArray(String[]::new));
    }

    private Path folderWith(String program) throws IOException {
        Path bin = Files.createDirectory(folder.resolve("bin"));
        if (!program.isEmpty()) {
            Files.createSymbolicLink(bin.resolve(program), Path.of(run("sh", "-c", "command -v " + program)));
        }
        return bin;
    }

    private static List<String> entries(Path folder) throws IOException {
        try (Stream<Path> paths = Files.list(folder)) {
            return Edits.names(folder, paths.sorted().toList());
        }
    }

    private static Path withAcl(Path file, String entries) throws IOException {
        run("setfacl", "--set", entries, file.toString());
        return file;
    }

    private static String acl(Path file) throws IOException {
        return run("getfacl", "-cnEp", file.toString()).replace('\n', ' ');
    }

    private static boolean succeeds(String... command) {
        try {
            run(command);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private static String run(String... command) throws IOException {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(command[0] + " failed: " + printed);
        }
        return printed;
    }
}
