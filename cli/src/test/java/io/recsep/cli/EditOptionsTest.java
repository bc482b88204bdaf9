package io.recsep.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The options that say what an edit does, and where it goes. */
class EditOptionsTest {
    @TempDir
    Path root;

    private Folder folder;

    @BeforeEach
    void prepare() {
        folder = new Folder(root);
    }

    @Test
    void aSlipIsRefusedAndItsLiteralFormIsTaken() throws IOException {
        Path file = folder.write("f", "a\r\n");

        Outcome.of("convert", file, "--to", "UTF-8").assertOneLine(2, "--to-charset UTF-8?", "write \\x55TF-8");
        Outcome.of("convert", file, "--to", "out.txt").assertOneLine(2, "--output out.txt?");
        Outcome.of("convert", file, "--to", "src").assertOneLine(2, "--output src?"); // a folder of this module
        Outcome.of("convert", file, "--to", "--chek").assertOneLine(2, "an option");
        Outcome.of("splice", file, "--append", "--insert=x", "--ending=rn").assertOneLine(2, "--ending crlf?");
        Outcome.of("count", file, "--ending", "^M").assertOneLine(2, "--ending cr?");

        assertThat(file).content().isEqualTo("a\r\n");
        assertThat(edited("a\r\n", "convert", "--to", "\\x55TF-8")).isEqualTo("aUTF-8");
        assertThat(edited("a\r\n", "convert", "--to", "END")).isEqualTo("aEND");
    }

    @Test
    void anotherEndingOfAListStaysInTheInsertedText() throws IOException {
        assertThat(edited("a~b|", "splice", "--recsep=~,|", "--line=1", "--insert=x|"))
                .isEqualTo("a~x|~b|");
    }

    @Test
    void aCharsetOrABomAloneLeavesTheEndings() throws IOException {
        Path file = folder.write("f", "\uFEFFné\r\n€\n".getBytes(UTF_16LE));

        Outcome.of("convert", file, "--to-charset", "latin1").assertStatus(1);
        assertThat(Outcome.of("convert", file, "--to-charset", "utf8", "--bom", "remove", "--check")
                        .assertStatus(1)
                        .out())
                .endsWith("f: would be written in UTF-8 without a BOM" + System.lineSeparator());
        Outcome.of("convert", file, "--to-charset", "utf8", "--bom", "remove").assertDone();

        assertThat(file).content(UTF_8).isEqualTo("né\r\n€\n");
        Outcome.of("convert", file, "--to-charset", "utf8", "--bom", "remove", "--check")
                .assertDone();
        assertThat(edited("a\r\nb\n", "convert", "--bom", "add")).isEqualTo("\uFEFFa\r\nb\n");
        assertThat(edited("a\r\nb\n", "convert", "--to-charset", "utf-8-sig")).isEqualTo("\uFEFFa\r\nb\n");
        assertThat(Outcome.piping("é\r\n".getBytes(UTF_8), "convert", "-", "--to-charset=latin1", "--to=lf")
                        .bytes())
                .isEqualTo("é\n".getBytes(ISO_8859_1));
        Outcome.of("convert", file, "--to-charset", "UTF-9").assertOneLine(2, "--to-charset", "unknown charset");
    }

    @Test
    void aCharsetGoesWithEditorConfig() throws IOException {
        folder.write(".editorconfig", "root = true\n[*]\nend_of_line = lf\n");
        Path file = folder.write("f", "\uFEFFé\r\n".getBytes(UTF_16LE));

        Outcome.of("convert", file, "--editorconfig", "--to-charset", "UTF-8").assertDone();

        assertThat(file).content(UTF_8).isEqualTo("\uFEFFé\n");
    }

    @Test
    void toOriginalChangesOnlyTheFinalEnding() {
        assertThat(edited("a\nb\r\nc", "convert", "--to", "original", "--final-ending", "add"))
                .isEqualTo("a\nb\r\nc\r\n");
    }

    @Test
    void skipMixedNamesTheFilesThatItLeaves() throws IOException {
        folder.write("mixed", "a\r\nb\n");
        folder.write("plain", "a\r\n");

        Outcome outcome = Outcome.of("convert", root, "--to", "lf", "--skip-mixed", "--quiet", "--json");

        outcome.assertOneLine(0, "mixed: skipped, since its endings are mixed");
        assertThat(outcome.out()).containsSubsequence("\"skippedMixed\":true", "\"skippedMixed\":false");
        assertThat(folder.contents()).isEqualTo(Map.of("mixed", "a\r\nb\n", "plain", "a\n"));
        assertThat(edited("a\r\nb\n", "convert", "--to", "lf", "--skip-mixed")).isEqualTo("a\r\nb\n");
    }

    @Test
    void warningsAreShownByEveryCommandEvenWithQuiet() throws IOException {
        Path file = folder.write("f.dat", "A".repeat(29));

        Outcome.of("count", file, "--recsep", "fixed:10").assertOneLine(0, "f.dat: ");
        Outcome.of("detect", file, "--recsep", "fixed:10").assertOneLine(0, "f.dat: ");
        Outcome.of("convert", file, "--recsep", "fixed:10", "--quiet").assertOneLine(0, "f.dat: ");
        Outcome.piping("\"a\n".getBytes(UTF_8), "count", "-", "--ending=lf", "--quote-char=\"")
                .assertOneLine(0, "quote");
    }

    @Test
    void literalTextAndMorePlacesToSplice() {
        assertThat(edited("$1. (a)\n$1x (a)\n", "replace", "--literal", "--find", "$1. (", "--with", "C:\\new$2"))
                .isEqualTo("C:\\new$2a)\n$1x (a)\n");
        assertThat(edited("a\r\nb\r\n", "splice", "--before", "--line", "2", "--insert", "x"))
                .isEqualTo("a\r\nx\r\nb\r\n");
        assertThat(edited("a\nb\na\n", "splice", "--before", "--find", "a", "--limit", "0", "--insert", "x"))
                .isEqualTo("x\na\nb\nx\na\n");
        assertThat(edited("a\r\nb", "splice", "--append", "--insert", "x")).isEqualTo("a\r\nb\r\nx");
        Outcome.of("splice", "-", "--append", "--line", "1", "--insert", "x").assertOneLine(2, "--append");
        Outcome.of("splice", "-", "--before", "--line", "0", "--insert", "x").assertOneLine(2, "--line");
        assertThat(Outcome.of("replace", "-", "--literal", "--find", "a\nb", "--with", "x")
                        .err())
                .contains("only with --multiline");
        Outcome.of("replace", "-", "--literal", "--find", "", "--with", "x").assertOneLine(2, "--find");
    }

    @Test
    void keepTimesHoldsInPlaceAndForCopies() throws IOException {
        FileTime old = FileTime.from(Instant.parse("2001-02-03T04:05:06.789Z"));
        Path file = Files.setLastModifiedTime(folder.write("in/sub/f", "a\r\n"), old);
        folder.write("existing", "x");

        Outcome.of("convert", file, "--to", "lf", "--keep-times", "--backup", ".bak")
                .assertDone();
        Outcome.of("convert", root.resolve("in"), "--to", "cr", "--keep-times", "-o", root.resolve("out"))
                .assertDone();
        Outcome.of("convert", file, "--to", "cr", "--keep-times", "-o", root.resolve("existing"))
                .assertDone();

        assertThat(file).content().isEqualTo("a\n");
        for (String name : List.of("in/sub/f", "out/sub/f", "existing")) {
            assertThat(Files.getLastModifiedTime(root.resolve(name))).as(name).isEqualTo(old);
        }
        Outcome.of("convert", file, "--to", "crlf").assertDone();
        assertThat(Files.getLastModifiedTime(file)).isGreaterThan(old);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void anOutputThatIsADanglingLinkStaysALink() throws IOException {
        Path file = folder.write("f", "a\r\n");
        Path link = Files.createSymbolicLink(root.resolve("link"), Path.of("new/target"));
        Path loop = Files.createSymbolicLink(root.resolve("loop"), Path.of("loop"));

        Outcome.of("convert", file, "--to", "lf", "-o", link).assertDone();
        Outcome.of("convert", file, "--to", "lf", "-o", loop).assertOneLine(1, "form a loop");

        assertThat(link).isSymbolicLink();
        assertThat(loop).isSymbolicLink();
        assertThat(root.resolve("new/target")).content().isEqualTo("a\n");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aTildeThatTheShellLeftIsTheHomeFolder() throws Exception {
        folder.write("home/list", "f\n");
        folder.write("f", "a\r\n");
        OwnProcess recsep =
                new OwnProcess(root, Map.of("HOME", root.resolve("home").toString()));

        recsep.run("convert", "f", "--to=cr", "--output=~/o.txt").assertDone();
        recsep.run("convert", "--files-from=~/list", "--to=lf", "--backup=~/old/*")
                .assertDone();
        Outcome.of("convert", root.resolve("f"), "--to=cr", "--backup=~").assertDone();
        Outcome.of("convert", root.resolve("f"), "--output=~bob/o.txt").assertOneLine(2, "./~bob/o.txt");

        assertThat(folder.contents())
                .containsAllEntriesOf(Map.of("home/o.txt", "a\r", "home/old/f", "a\r\n", "f~", "a\n"));
        assertThat(root.resolve("~")).doesNotExist();
    }

    @Test
    void longLinesInASmallHeapAreEditedOneFileAtATime() throws Exception {
        for (int number = 0; number < 4; number++) {
            folder.write("in/" + number, "x".repeat(15_000_000) + "y\n");
        }

        Outcome outcome = new OwnProcess(root, Map.of(), "80m").run("replace", "in", "--find", "y", "--with", "z");

        outcome.assertOneLine(0, "4 of 4 text files changed");
    }

    private static String edited(String text, String command, String... options) {
        return Outcome.piping(
                        text.getBytes(UTF_8),
                        Stream.concat(Stream.of(command, "-"), Stream.of(options))
                                .toArray())
                .assertDone()
                .out();
    }
}
