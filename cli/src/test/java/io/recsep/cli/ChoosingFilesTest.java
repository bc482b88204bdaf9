package io.recsep.cli;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** {@code --glob}, {@code --exclude} and {@code --files-from}. */
class ChoosingFilesTest {
    @TempDir
    Path root;

    private Folder folder;

    @BeforeEach
    void writeFiles() throws IOException {
        folder = new Folder(root);
        for (String name : List.of("a.txt", "b.bat", "c,d.cmd", "src/a.txt", "src/gen/a.txt", "vendor/a.txt")) {
            folder.write(name, "a\r\n");
        }
    }

    @Test
    void globsAreListsInWhichBracesKeepTheirCommas() {
        assertThat(taken(root, "--glob", "/a.txt, *.{bat,cmd}")).containsExactly("a.txt", "b.bat", "c,d.cmd");
        assertThat(taken(root, "--glob", "c,d.cmd")).containsExactly("c,d.cmd");
        assertThat(taken(root, "--glob", "c[],]*")).containsExactly("c,d.cmd");
        Outcome.of("convert", root, "--check", "--glob", "*.c,*.h").assertOneLine(0, "no file matches --glob");
    }

    @Test
    void excludeLeavesOutFilesFoldersAndNamedPaths() {
        assertThat(taken(root, "--exclude", "vendor/,*.{bat,cmd}", "--exclude", "src/gen"))
                .containsExactly("a.txt", "src/a.txt");
        assertThat(taken(root, "--glob", "*.txt", "--exclude", "src")).containsExactly("a.txt", "vendor/a.txt");
        assertThat(Outcome.of("count", root.resolve("vendor/a.txt"), "--exclude", "vendor")
                        .err())
                .contains("a.txt: left out by --exclude");
        Outcome.of("count", root, "--exclude", "vendro").assertOneLine(0, "--exclude left nothing out");
        Outcome.of("count", root, "--exclude", "[a").assertOneLine(2, "--exclude", "not a glob");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void excludeTakesFullPathsAndThoseFromAboveAndAppliesToNamedSubfolders() throws Exception {
        Path top = root.toRealPath();
        OwnProcess inSrc = new OwnProcess(top.resolve("src"), Map.of());
        String others = ".*," + top + "/*.{bat,cmd},../vendor," + top + "/src/gen/";
        folder.write("src/gen/deep/a.txt", "a\r\n");

        assertThat(inSrc.run("count", "..", "--exclude", others).assertDone().out())
                .isEqualTo("1 ../a.txt\n1 ../src/a.txt\n2 total\n");
        assertThat(inSrc.run("count", "gen/deep", "../vendor/a.txt", "--exclude", "gen,../vendor")
                        .err())
                .contains("gen/deep: left out by --exclude", "../vendor/a.txt: left out by --exclude");
        assertThat(taken(root, "--exclude", top.getParent().getFileName()))
                .as("a folder is not left out for where it lies")
                .contains("a.txt", "vendor/a.txt");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aListFromAPipeLeavesOutTheBackupsAndCopiesOfAnEarlierRun() throws Exception {
        List<Object> script = new ArrayList<>(List.of("sh", "-c", """
                set -e
                cp b.bat b.bat.bak
                find . -name 'b.*' | "$@" --backup .bak
                mkdir out
                cp a.txt out
                find . -name a.txt | "$@" --output out
                ls b.* out
                """, "sh"));
        script.addAll(new OwnProcess(root, Map.of()).command());
        script.addAll(List.of(words("convert --to lf --quiet --files-from /dev/stdin")));

        Outcome outcome = Launch.run(root, Map.of(), script.toArray()).assertDone();

        assertThat(outcome.out()).isEqualTo("b.bat\nb.bat.bak\n\nout:\na.txt\nsrc\nvendor\n");
        assertThat(outcome.err().lines()).hasSize(2).allMatch(line -> line.contains("left out 1 name of backups"));
        assertThat(root.resolve("b.bat.bak")).binaryContent().endsWith('\r', '\n');
    }

    @Test
    void aListIsReadHoweverItWasSaved() throws IOException {
        String first = root.resolve("b.bat").toString();
        String second = root.resolve("a.txt").toString();
        for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
            for (String bom : List.of("", "\uFEFF")) {
                for (String end : List.of("\n", "\r\n", "\r\n\r\n", "\0")) {
                    byte[] list = (bom + first + end + second + end + first).getBytes(charset);
                    String file = "--files-from=" + folder.write("list", list);

                    assertThat(end.equals("\0") ? taken(file, "-0") : taken(file))
                            .as("%s, BOM %s, ending of %d", charset, !bom.isEmpty(), end.length())
                            .containsExactly("b.bat", "a.txt");
                }
            }
        }
    }

    @Test
    void anEmptyListSucceedsAndAWrongOneChangesNothing() throws IOException {
        Map<String, String> before = folder.contents();
        byte[] nulSeparated = (root.resolve("a.txt") + "\0").getBytes(UTF_8);

        assertThat(Outcome.of("convert", "--files-from", "-", "--editorconfig")
                        .assertDone()
                        .err())
                .isEmpty();
        Outcome.piping(nulSeparated, "convert", "--files-from", "-").assertOneLine(2, "add -0");
        Outcome.piping("x".repeat(40_000).getBytes(UTF_8), "convert", "--files-from", "-")
                .assertOneLine(2, "name 1");
        Outcome.of("convert", "--files-from", root.resolve("none")).assertOneLine(2, "none: no such file");
        Outcome.of("convert", "-", "--files-from", "-").assertOneLine(2, "only once");
        Outcome.of("convert", root, "-0").assertOneLine(2, "--files-from");
        Outcome.of("convert").assertOneLine(2, "PATH");

        assertThat(folder.contents()).isEqualTo(before);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aListTakesWhatFindAndGitPrintAndKeepsItsFoldersInTheOutput() throws Exception {
        folder.write(".git/a.txt", "a\r\n");
        folder.write("-", "a\r\n");
        Files.createSymbolicLink(root.resolve("link.txt"), Path.of("b.bat"));
        Launch.run(root, Map.of(), "sh", "-c", """
                printf 'a\\r\\n' | tee "$(printf 'caf\\303\\251.txt')" >"$(printf 'lat\\351.txt')"
                printf '%s\\n' . ./src ./src/a.txt vendor/a.txt .git/a.txt link.txt b.bat - gone.txt >list
                printf '"caf\\\\303\\\\251.txt"\\nlat\\351.txt\\n' >>list
                """).assertDone();

        Outcome outcome = new OwnProcess(root, Map.of("LC_ALL", "C.UTF-8"))
                .run(words("convert --to lf --files-from list --glob=*.txt,- --exclude vendor -o out"));

        assertThat(outcome.assertStatus(1).err()).contains("left out 4 names", "gone.txt: no such file");
        Outcome copies = Launch.run(root, Map.of(), "sh", "-c", "cd out; cat ./- src/a.txt caf* lat*; ls | wc -l");
        assertThat(copies.assertDone().out()).isEqualTo("a\na\na\na\n4\n");
    }

    private static Object[] words(String command) {
        return command.split(" ", -1);
    }

    private List<String> taken(Object... arguments) {
        return Outcome.of(Stream.concat(Stream.of("detect", "--format=name"), Stream.of(arguments))
                        .toArray())
                .assertDone()
                .out()
                .lines()
                .map(line -> root.relativize(Path.of(line.replace(": crlf", "")))
                        .toString()
                        .replace('\\', '/'))
                .toList();
    }
}
