package io.recsep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EditCommandsTest {
    private static final String TEXT = "a1\r\nb2\na3\rc4";

    private final Path root;
    private final Folder folder;

    EditCommandsTest(@TempDir Path root) {
        this.root = root;
        this.folder = new Folder(root);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            splice --line 0 --insert x --insert y          | x\\r\\ny\\r\\na1\\r\\nb2\\na3\\rc4
            splice --line 4 --insert x                     | a1\\r\\nb2\\na3\\rc4\\rx
            splice --line 2 --insert x --ending crlf       | a1\\r\\nb2\\nx\\r\\na3\\rc4
            splice --find ^a --insert a                    | a1\\r\\na\\r\\nb2\\na3\\rc4
            splice --find ^a --limit 0 --insert a          | a1\\r\\na\\r\\nb2\\na3\\ra\\rc4
            splice --line 2 --find ^a --insert @x          | a1\\r\\nb2\\n@x\\na3\\rc4
            splice --line 2 --insert=--json                | a1\\r\\nb2\\n--json\\na3\\rc4
            splice --line 2 --insert -hello                | a1\\r\\nb2\\n-hello\\na3\\rc4
            splice --line 2 --insert --                    | a1\\r\\nb2\\n--\\na3\\rc4
            splice --line 2 --insert ${HOME}               | a1\\r\\nb2\\n${HOME}\\na3\\rc4
            replace --find a(.) --with $1z                 | 1z\\r\\nb2\\n3z\\rc4
            replace --find a --with= --limit 1             | 1\\r\\nb2\\na3\\rc4
            replace --find 1\\nb --with count --multiline  | acount2\\na3\\rc4
            delete --lines 2-3                             | a1\\r\\nc4
            delete --lines 1                               | b2\\na3\\rc4
            delete --find ^a                               | b2\\nc4
            delete --find ^a --limit 1                     | b2\\na3\\rc4
            delete --from b --until 3                      | a1\\r\\nc4
            """)
    void onlyThatAnEditKeepsEveryOtherByteInAFileAndInAPipe(String command, String expected) throws IOException {
        Path file = folder.write("f", TEXT);

        Outcome.of(arguments(command, file)).assertDone();
        Outcome piped = Outcome.piping(TEXT.getBytes(UTF_8), arguments(command, "-"));

        assertThat(Files.readString(file)).isEqualTo(expected.translateEscapes());
        assertThat(piped.assertDone().out()).isEqualTo(expected.translateEscapes());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            splice --line 9 --insert x      | 1 | 9
            delete --from b --until never   | 1 | never
            splice --find zzz --insert x    | 0 | nothing matches
            convert --to clrf               | 2 | clrf
            convert --to --check            | 2 | --to
            convert --to lf --editorconfig  | 2 | --editorconfig
            convert --recsep fixed:x        | 2 | --recsep
            convert --charset utf9          | 2 | --charset: unknown charset 'utf9'
            convert --quote-char ,          | 2 | --quote-char
            convert --glob {a               | 2 | --glob
            convert --max-depth -1          | 2 | --max-depth
            convert --backup *              | 2 | --backup
            convert --backup .b --output x  | 2 | --backup
            convert --json --output -       | 2 | --json
            convert --chek                  | 2 | did you mean --check
            splice --insert x               | 2 | --line or --find
            splice --line -1 --insert x     | 2 | --line
            replace --find ( --with x       | 2 | --find
            replace --find a --with $2      | 2 | --with
            replace --find a --with --dry-run | 2 | --with
            delete --lines 3-2              | 2 | --lines
            delete --lines x                | 2 | --lines
            delete --from a                 | 2 | --until
            delete --lines 1 --find a       | 2 | one of
            covnert                         | 2 | convert
            """)
    void loudWhatCannotBeDoneGetsOneLineAndChangesNothing(String command, int status, String part) throws IOException {
        Path file = folder.write("f", TEXT);

        Outcome outcome = Outcome.of(arguments(command, file));

        outcome.assertOneLine(status, part);
        assertThat(outcome.out()).isEmpty();
        assertThat(folder.contents()).containsOnly(entry("f", TEXT));
    }

    @Test
    void aFileThatIsNamedTwiceIsEditedOnce() throws IOException {
        Path file = folder.write("f", "a\n");

        Outcome.of("splice", root, file, root.resolve("./f"), "--line=0", "--insert=x", "--backup=.bak")
                .assertDone();

        assertThat(folder.contents()).containsOnly(entry("f", "x\na\n"), entry("f.bak", "a\n"));
    }

    @Test
    void jsonHasALineForEachFileWhetherItChangesOrFails() throws IOException {
        folder.write("long", "1\n2\n");
        folder.write("short", "1\n");

        Outcome outcome = Outcome.of("delete", root, "--lines=2", "--json").assertStatus(1);

        assertThat(outcome.out().lines())
                .satisfiesExactly(
                        line -> assertThat(line).contains("long\"", "\"changed\":true", "\"linesDeleted\":1"),
                        line -> assertThat(line).contains("short\"", "\"error\":"));
    }

    private static Object[] arguments(String command, Object path) {
        return Stream.concat(Stream.of(command.split(" ")), Stream.of(path)).toArray();
    }
}
