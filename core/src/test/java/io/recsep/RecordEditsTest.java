package io.recsep;

import static io.recsep.Edits.edited;
import static io.recsep.Edits.file;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A record under a start pattern, an escape or {@code edi} is one line to every edit. */
class RecordEditsTest {
    private static final ReadOptions LOG = ReadOptions.defaults().recordStart("^\\d");
    private static final ReadOptions ESCAPED = ReadOptions.defaults().escape('\\');
    private static final ReadOptions EDI = ReadOptions.defaults().rule("edi");

    @TempDir
    Path folder;

    @Test
    void aRecordIsCountedMatchedAndDeletedWhole() throws IOException {
        String log = "1 a\r\n at b\r\n2 c\r\n";

        assertThat(edited(log, LOG, Edit.deleteMatching("at b"))).isEqualTo("2 c\r\n");
        assertThat(edited(log, LOG, Edit.splice("0").beforeMatch("at b"))).isEqualTo("0\r\n" + log);
        assertThat(edited("a\\\nb\nc\n", ESCAPED, Edit.deleteLine(1))).isEqualTo("c\n");
        assertThat(edited("UNB+UNOA:1'N+O?'HARA'Z'", EDI, Edit.deleteLine(2))).isEqualTo("UNB+UNOA:1'Z'");
    }

    @Test
    void aNewRecordGetsTheFilesBreaksAndIsOneLineToTheNextEdit() throws IOException {
        Edit insert = Edit.splice("9 x\n at y\n").afterLine(1);
        Edit extend = Edit.replace("a$", "a\\n at b");

        assertThat(edited("1 a\r\n2\r\n", LOG, insert)).isEqualTo("1 a\r\n9 x\r\n at y\r\n2\r\n");
        assertThat(edited("1 a\r\n2\r\n", LOG, insert.andThen(Edit.deleteLine(2))))
                .isEqualTo("1 a\r\n2\r\n");
        assertThat(edited("1 a\r\n2\r\n", LOG, extend)).isEqualTo("1 a\r\n at b\r\n2\r\n");
        assertThat(edited("1 a\r\n2\r\n", LOG, extend.andThen(Edit.deleteLine(1))))
                .isEqualTo("2\r\n");
    }

    @Test
    void anEscapedBreakInNewTextIsData() throws IOException {
        assertThat(edited("a\r\n", ESCAPED, Edit.splice("b\\\nc\nd\\\n").atEnd()))
                .isEqualTo("a\r\nb\\\nc\r\nd\\\n\r\n");
    }

    @Test
    void aNewSegmentGetsOneTerminator() throws IOException {
        assertThat(edited(
                        "UNB+UNOA:1'\r\nZ'\r\n",
                        EDI,
                        Edit.splice("A", "B'", "C'\nD\nE?'").afterLine(1)))
                .isEqualTo("UNB+UNOA:1'\r\nA'\r\nB'\r\nC'\r\nD'\r\nE?''\r\nZ'\r\n");
        assertThat(edited("UNB+UNOA:1'A+B'", EDI, Edit.replace("A\\+", "A\\n"))).isEqualTo("UNB+UNOA:1'A'B'");
        assertThat(edited(
                        "UNB+UNOA:1'",
                        EDI,
                        Edit.deleteLine(1).andThen(Edit.splice("A").atEnd())))
                .isEqualTo("A'");
        assertThat(edited(
                        "\nUNB+UNOA:1'  \n",
                        EDI,
                        Edit.splice("A'").beforeMatch("").limit(0)))
                .isEqualTo("A'\n\nA'  \nUNB+UNOA:1'  \n");
    }

    @Test
    void writingBackWhatWasReadChangesNothing() throws IOException {
        assertWritesBack("1 a\r\n at b\r\n\r\n2 c\r\n\r\n", LOG);
        assertWritesBack("1 a\n at b\r\n2\rc\r\n", LOG);
        assertWritesBack("a\\\nb\nc\\\n\nd\\\\\ne\\\n", ESCAPED);
        assertWritesBack("UNB+UNOA:1'\nA?''\nwrap\nped\n'\n", EDI);
        assertWritesBack("aa\r\nbb\r\n", ReadOptions.defaults().rule("fixed:2"));
    }

    @Test
    void writtenAndEditedRecordsGetTheFilesEndings() throws IOException {
        TextFile log = TextFile.of(file(folder, "a.log", "1\r\n"), LOG);
        TextFile edi = TextFile.of(file(folder, "a.edi", "UNB+UNOA:1'\n"), EDI);

        log.write(List.of("1\n a", "2"));
        try (LineEditor editor = log.editor()) {
            editor.next();
            editor.replace(editor.text() + "\n b");
            editor.insertAfter("3\n c\n");
            assertThat(editor.commit().linesInserted()).isEqualTo(1);
        }
        edi.write(List.of("UNB+UNOA:2", "A'", "B'\r\n"));

        assertThat(Files.readString(log.path())).isEqualTo("1\r\n a\r\n b\r\n3\r\n c\r\n2\r\n");
        assertThat(Files.readString(edi.path())).isEqualTo("UNB+UNOA:2'\nA'\nB'\n");
    }

    @Test
    void aLineOfAnotherLengthIsWarnedOfAlsoBetweenLineBreaks() throws IOException {
        ReadOptions fixed = ReadOptions.defaults().rule("fixed:2");
        TextFile file = TextFile.of(file(folder, "a.txt", "aa\nbb\n"), fixed);

        assertThat(file.apply(Edit.splice("cc").atEnd()).warnings())
                .extracting(Warning::kind)
                .doesNotContain(Warning.Kind.FIXED_LENGTH_CHANGED);
        assertThat(Files.readString(file.path())).isEqualTo("aa\nbb\ncc\n");
        for (EditResult result : List.of(
                file.apply(Edit.splice("d").atEnd(), Destination.dryRun()),
                file.apply(Edit.replace("aa", "d"), Destination.dryRun()),
                file.write(List.of("d")))) {
            assertThat(result.warnings()).extracting(Warning::kind).contains(Warning.Kind.FIXED_LENGTH_CHANGED);
        }
    }

    private void assertWritesBack(String text, ReadOptions options) throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", text), options);

        file.write(file.readLines());
        assertThat(Files.readString(file.path())).isEqualTo(text);
        try (Stream<Line> lines = file.linesWithEndings()) {
            file.writeWithEndings(lines, Destination.inPlace());
        }
        assertThat(Files.readString(file.path())).isEqualTo(text);
    }
}
