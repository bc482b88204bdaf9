package io.recsep.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConvertTest {
    private final Path root;
    private final Folder folder;

    ConvertTest(@TempDir Path root) {
        this.root = root;
        this.folder = new Folder(root);
    }

    @Test
    void onlyThatATreeIsConvertedButNotItsPicturesOrGit() throws IOException {
        Path text = folder.write("src/a.txt", "1\r\n2\r3");
        Path picture = folder.write("a.png", Folder.PICTURE);
        Path git = folder.write(".git/config", "1\r\n");

        Outcome outcome = Outcome.of("convert", root, "--to", "unix").assertDone();

        assertThat(text).hasBinaryContent("1\n2\n3".getBytes(UTF_8));
        assertThat(picture).hasBinaryContent(Folder.PICTURE);
        assertThat(git).hasBinaryContent("1\r\n".getBytes(UTF_8));
        assertThat(outcome.out().lines()).containsExactly(text + ": 2 endings changed");
        assertThat(outcome.err()).contains("a.png: skipped", "1 of 1 text file changed");
    }

    @Test
    void checkListsTheOffendersAndFailsWhileDryRunOnlyListsThem() throws IOException {
        Path bad = folder.write("bad.txt", "1\r\n");
        Path good = folder.write("good.txt", "1\n");
        Map<String, String> before = folder.contents();

        Outcome check = Outcome.of("convert", root, "--to=lf", "--check", "--backup=.bak");
        Outcome dry = Outcome.of("convert", root, "--to=lf", "--dry-run");

        assertThat(check.assertStatus(1).out().lines()).containsExactly(bad + ": 1 ending would be changed");
        assertThat(dry.assertDone().out()).isEqualTo(check.out());
        assertThat(folder.contents()).isEqualTo(before);
        assertThat(Outcome.of("convert", good, "--to=lf", "--check")
                        .assertDone()
                        .out())
                .isEmpty();
    }

    @Test
    void aPipeCarriesTheTextAndNothingElse() {
        Outcome outcome = Outcome.piping("\033[31mred\n\033[0m".getBytes(UTF_8), "convert", "-", "--to=crlf");

        assertThat(outcome.assertDone().out()).isEqualTo("\033[31mred\r\n\033[0m");
        assertThat(outcome.err()).isEmpty();
        assertThat(Outcome.piping(Folder.PICTURE, "convert", "-", "--to=lf").bytes())
                .isEqualTo(Folder.PICTURE);
    }

    @Test
    void theFinalEndingCanBeAddedOrRemoved() {
        assertThat(Outcome.piping("a\nb".getBytes(UTF_8), "convert", "-", "--to=crlf", "--final-ending=add")
                        .out())
                .isEqualTo("a\r\nb\r\n");
        assertThat(Outcome.piping("a\nb\n".getBytes(UTF_8), "convert", "-", "--to=cr", "--final-ending=remove")
                        .out())
                .isEqualTo("a\rb");
    }

    @Test
    void outputTakesAFileAFolderOrSeveralPaths() throws IOException {
        Path a = folder.write("in/a", "a\r\n");
        Path sub = folder.write("in/sub/b", "b\n").getParent();

        Outcome.of("convert", a, "--to=lf", "-o", root.resolve("file")).assertDone();
        Outcome.of("convert", a, "--to=lf", "-o", root.resolve("slash") + "/").assertDone();
        Outcome.of("convert", a.getParent(), "--to=lf", "-o", root.resolve("tree"))
                .assertDone();
        Outcome.of("convert", a, sub, "--to=lf", "-o", root.resolve("both")).assertDone();

        assertThat(folder.contents())
                .containsOnly(
                        entry("in/a", "a\r\n"),
                        entry("in/sub/b", "b\n"),
                        entry("file", "a\n"),
                        entry("slash/a", "a\n"),
                        entry("tree/a", "a\n"),
                        entry("tree/sub/b", "b\n"),
                        entry("both/a", "a\n"),
                        entry("both/sub/b", "b\n"));
    }

    @Test
    void twoPathsOfOneNameAreRefusedBeforeEitherIsWritten() throws IOException {
        Path out = root.resolve("out");

        Outcome.of("convert", folder.write("a/x", "a"), folder.write("b/x", "b"), "-o", out)
                .assertOneLine(2, "more than one PATH");

        assertThat(out).doesNotExist();
    }

    @Test
    void editorConfigGivesEachFileItsEndings() throws IOException {
        folder.write(".editorconfig", """
                root = true
                [*.txt]
                end_of_line = lf
                insert_final_newline = true
                [*.{bat,cmd}]
                end_of_line = CRLF
                """);
        folder.write(
                "sub/.editorconfig",
                "[*.txt]\r\nend_of_line = unset\r\ninsert_final_newline = false\r\n".getBytes(UTF_16));
        folder.write("a.txt", "1\r\n2");
        folder.write("a.bat", "1\n2");
        folder.write("a.other", "1\r2");
        folder.write("sub/b.txt", "1\r\n2\r\n");

        Outcome.of("convert", root, "--editorconfig", "--check").assertStatus(1);
        Outcome.of("convert", root, "--editorconfig").assertDone();

        assertThat(folder.contents())
                .contains(
                        entry("a.txt", "1\n2\n"),
                        entry("a.bat", "1\r\n2"),
                        entry("a.other", "1\r2"),
                        entry("sub/b.txt", "1\r\n2"));
        Outcome.of("convert", root, "--editorconfig", "--check").assertDone();
    }

    @Test
    void loudAnEditorConfigThatIsWrongOrSaysNothingIsNamed() throws IOException {
        Path file = folder.write("a.txt", "1\n");

        folder.write(".editorconfig", "root = true\n[*]\nend_of_line = clrf\n");
        Outcome.of("convert", file, "--editorconfig").assertOneLine(1, "a.txt", "'clrf'");

        folder.write(".editorconfig", "root = true\n[*\nend_of_line = cr\n");
        Outcome.of("convert", file, "--editorconfig").assertOneLine(1, root.resolve(".editorconfig") + ":");

        folder.write(".editorconfig", "root = true\n");
        Outcome.of("convert", file, "--editorconfig").assertOneLine(0, "no .editorconfig sets");
    }
}
