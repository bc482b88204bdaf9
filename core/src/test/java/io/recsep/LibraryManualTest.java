package io.recsep;

import static io.recsep.Edits.file;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples of docs/library.md, and fails if the page shows any other code. */
class LibraryManualTest {
    @TempDir
    Path folder;

    @Test
    void thePageShowsJustTheseExamples() throws IOException {
        String page = Files.readString(Path.of("../docs/library.md"));
        String source = Files.readString(Path.of("src/test/java/io/recsep/LibraryManualTest.java"));

        assertThat(blocks(page, "```java", "```")).isNotEmpty().isEqualTo(blocks(source, "// example", "// end"));
    }

    @Test
    void start() throws IOException {
        Path path = file(folder, "app.ini", "[main]\r\nport=80\n");
        // example
        TextFile file = TextFile.of(path);
        file.apply(Edit.splice("debug=true").afterMatch("^\\[main]"));
        file.apply(Edit.replace("port=\\d+", "port=8080"), Destination.inPlaceWithBackup(".bak"));
        // end
        assertThat(Files.readString(path)).isEqualTo("[main]\r\ndebug=true\r\nport=8080\n");
    }

    @Test
    void survey() throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", "a\r\nb\r\nc\n"));
        // example
        Survey survey = file.survey();
        boolean mixed = survey.mixed();
        String hex = survey.separator().hex(); // \0d\0a
        Separator.Type type = survey.separator().type(); // WIN
        long bareLineFeeds = file.count(Separator.LF);
        // end
        assertThat(List.of(mixed, hex, type, bareLineFeeds)).containsExactly(true, "\\0d\\0a", Separator.Type.WIN, 1L);
    }

    @Test
    void options() throws IOException {
        Path path = file(folder, "a.csv", "1,\"a\nb\"\r\n");
        // example
        ReadOptions csv = ReadOptions.defaults().quote('"').charset(Charset.forName("windows-1250"));
        List<String> rows = TextFile.of(path, csv).readLines();
        // end
        assertThat(rows).containsExactly("1,\"a\nb\"");
    }

    @Test
    void records() throws IOException {
        Path path = file(folder, "a.log", "2024-01-01 failed\n Broken pipe\n at x\n2024-01-02 fine\n");
        // example
        ReadOptions traces = ReadOptions.defaults().recordStart("^\\d{4}-\\d\\d-\\d\\d");
        TextFile.of(path, traces).apply(Edit.deleteMatching("Broken pipe"));
        // end
        assertThat(Files.readString(path)).isEqualTo("2024-01-02 fine\n");
    }

    @Test
    void chain() throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", "# a\r\nb\r\nc"));
        // example
        Edit tidy =
                Edit.deleteMatching("^#").andThen(Edit.convert(Separator.LF)).andThen(Edit.addFinalEnding());
        EditResult result = file.apply(tidy, Destination.dryRun());
        // end
        assertThat(result).isEqualTo(new EditResult(new EditResult.Totals(true, false, false, 2, 0, 1, 0, List.of())));
    }

    @Test
    void charset() throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", "é ${price}\r\n".getBytes(StandardCharsets.UTF_16)));
        // example
        Edit literal = Edit.replaceLiteral("${price}", "$5");
        file.apply(literal.andThen(Edit.toCharset(StandardCharsets.UTF_8)).andThen(Edit.addBom()));
        // end
        assertThat(Files.readString(file.path())).isEqualTo("\ufeffé $5\r\n");
    }

    @Test
    void streams() throws IOException {
        InputStream in = new ByteArrayInputStream(new byte[] {'a', '\n'});
        OutputStream out = new ByteArrayOutputStream();
        // example
        Text upload = Text.of(in, "the upload", ReadOptions.defaults());
        upload.apply(Edit.convert(Separator.CRLF), Destination.stream(out));
        // end
        assertThat(((ByteArrayOutputStream) out).toString(StandardCharsets.UTF_8))
                .isEqualTo("a\r\n");
    }

    @Test
    void write() throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", "b \r\na\r\n"));
        // example
        List<String> sorted = file.readLines();
        sorted.sort(null);
        file.write(sorted);

        try (Stream<Line> lines = file.linesWithEndings()) {
            Stream<Line> trimmed = lines.map(line -> line.withText(line.text().stripTrailing()));
            file.writeWithEndings(trimmed, Destination.inPlace());
        }
        // end
        assertThat(Files.readString(file.path())).isEqualTo("a\r\nb\r\n");
    }

    @Test
    void readInsideTheWrite() throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", "b\r\na"));
        // example
        try (Stream<String> lines = file.lines()) {
            file.write(lines.sorted(), Destination.inPlace());
        }
        // end
        assertThat(Files.readString(file.path())).isEqualTo("a\r\nb");
    }

    @Test
    void writer() throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", "a\r\nb\r\n".getBytes(StandardCharsets.UTF_16)));
        // example
        try (TextFileWriter writer = file.writer()) {
            try (PrintWriter out = new PrintWriter(writer.forWrapping())) {
                out.println("# generated");
                out.printf("lines=%d%n", file.countLines());
            }
            writer.commit();
        }
        // end
        assertThat(file.path()).hasBinaryContent("# generated\r\nlines=2\r\n".getBytes(StandardCharsets.UTF_16));
    }

    @Test
    void editor() throws IOException {
        TextFile file = TextFile.of(file(folder, "passwd", "ann:/bin/sh\nbob:/bin/sh\n"));
        // example
        try (LineEditor editor = file.editor()) {
            while (editor.next()) {
                List<String> fields = editor.split(":");
                if (fields.get(0).equals("ann")) {
                    fields.set(1, "/bin/zsh");
                    editor.join(":", fields);
                }
            }
            editor.commit();
        }
        // end
        assertThat(Files.readString(file.path())).isEqualTo("ann:/bin/zsh\nbob:/bin/sh\n");
    }

    @Test
    void tree() throws IOException {
        Path path = file(folder, "src/A.java", "a\r\n");
        List<String> problems = new ArrayList<>();
        // example
        TextTree sources = TextTree.of(folder).globs("*.java", "*.xml");
        List<Path> offenders = sources.nonconforming(Separator.LF);
        for (Outcome<EditResult> outcome : sources.convert(Separator.LF)) {
            outcome.failure().ifPresent(failure -> problems.add(failure.getMessage()));
        }
        // end
        assertThat(offenders).containsExactly(path);
        assertThat(problems).isEmpty();
        assertThat(Files.readString(path)).isEqualTo("a\n");
    }

    private static List<String> blocks(String text, String start, String end) {
        return Pattern.compile("(?ms)^ *" + start + "\n(.*?)\n *" + end + "$")
                .matcher(text.replace("\r\n", "\n"))
                .results()
                .map(block -> block.group(1).stripIndent())
                .toList();
    }
}
