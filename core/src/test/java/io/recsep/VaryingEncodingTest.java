package io.recsep;

import static io.recsep.Edits.edited;
import static io.recsep.Edits.file;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files in which a line cannot be decoded without knowing more than the file's charset. */
class VaryingEncodingTest {
    private static final ReadOptions DEFAULTS = ReadOptions.defaults();
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final Charset JAPANESE = Charset.forName("ISO-2022-JP");
    private static final Charset KOREAN = Charset.forName("ISO-2022-KR");
    private static final String NEW = "Le café est très bon à Noël";
    private static final String OLD = "Même les élèves préfèrent l'été";

    @TempDir
    Path folder;

    @Test
    void eachLineOfAMixedFileIsReadAndEditedInItsOwnCharset() throws IOException {
        String mixed = utf8(NEW + "\n") + western(OLD + "\n");

        assertThat(mixedFile(mixed).readLines()).containsExactly(NEW, OLD);
        for (Edit edit : List.of(Edit.replace("è", "ö"), Edit.replace("è", "ö").acrossLines())) {
            assertThat(mixedEdit(mixed, DEFAULTS, edit))
                    .isEqualTo(utf8(NEW.replace('è', 'ö') + "\n") + western(OLD.replace('è', 'ö') + "\n"));
        }
        assertThat(mixedEdit(mixed, DEFAULTS, Edit.deleteMatching("élèves"))).isEqualTo(utf8(NEW + "\n"));
        assertThat(mixedEdit(mixed, DEFAULTS, Edit.splice("✓").atEnd())).isEqualTo(mixed + utf8("✓\n"));
        assertThatThrownBy(() -> mixedEdit(mixed, DEFAULTS, Edit.replace("été", "✓")))
                .hasMessageContaining("line 2: windows-1252 has no character U+2713");
    }

    @Test
    void linesOfTwoCharsetsAreJoinedInUtf8() throws IOException {
        assertThat(mixedEdit(
                        utf8(NEW + "\n") + western(OLD + "\n"),
                        DEFAULTS,
                        Edit.replace("l\\nM", "l, M").acrossLines()))
                .isEqualTo(utf8(NEW + ", " + OLD + "\n"));
    }

    @Test
    void theLinesInsideARecordKeepTheirCharsets() throws IOException {
        String record = utf8("1 " + NEW + "\n") + western(OLD + "\n");

        assertThat(mixedEdit(record, DEFAULTS.recordStart("^1"), Edit.replace("è", "ö")))
                .isEqualTo(utf8("1 " + NEW.replace('è', 'ö') + "\n") + western(OLD.replace('è', 'ö') + "\n"));
    }

    @Test
    void aLongLineWhoseFirstPartsAreAsciiIsReadInTheCharsetOfItsLast() throws IOException {
        String start = "word ".repeat(30_000);
        String mixed = utf8(NEW + "\n") + western(OLD + "\n" + start + OLD + "\n");

        assertThat(mixedFile(mixed).readLines().get(2)).endsWith(" " + OLD);
        assertThat(mixedEdit(mixed, DEFAULTS, Edit.replace("^word(.*été)$", "é$1"))
                        .replace(start.substring(4), " "))
                .endsWith(western("\né " + OLD + "\n"));
    }

    @Test
    void sortingAndTheEditorKeepEachLinesCharset() throws IOException {
        TextFile file = mixedFile(western(OLD + "\n") + utf8(NEW + "\n"));

        sort(file);
        try (LineEditor editor = file.editor()) {
            while (editor.next()) {
                editor.replace(editor.text() + " ö");
            }
            editor.commit();
        }

        assertThat(Files.readString(file.path(), ISO_8859_1)).isEqualTo(utf8(NEW + " ö\n") + western(OLD + " ö\n"));
    }

    @Test
    void aShiftStateThatSpansLinesSurvivesAnyEdit() throws IOException {
        Random random = new Random(14);
        List<String> sequences =
                List.of("a", "b", "\\", "~", "\n", "\n", "\033(J", "\033(B", "\033$BF|K\\\033(J", "\033$B8l\033(B");
        ReadOptions options = DEFAULTS.charset(JAPANESE);
        for (int round = 0; round < 150; round++) {
            byte[] bytes = random.ints(25, 0, sequences.size())
                    .mapToObj(sequences::get)
                    .collect(Collectors.joining("", "", "z\n"))
                    .getBytes(ISO_8859_1);
            String text = new String(bytes, JAPANESE);
            for (Edit edit : List.of(
                    Edit.deleteMatching("a"),
                    Edit.splice("\\¥語").beforeMatch("b").limit(0),
                    Edit.splice("~").atEnd(),
                    Edit.replace("[a本]", "\\\\"),
                    Edit.replace("(¥|日)", "\\n$1¥"),
                    Edit.replace("(.)\\n(.)", "$2$1").acrossLines(),
                    Edit.deleteLine(1).andThen(Edit.removeFinalEnding()))) {
                assertThat(new String(edited(bytes, options, edit), JAPANESE)).isEqualTo(edited(text, edit));
            }
            TextFile file = TextFile.of(file(folder, "a.txt", bytes), options);
            ByteArrayOutputStream sorted = new ByteArrayOutputStream();
            try (Stream<Line> lines = file.linesWithEndings()) {
                file.writeWithEndings(lines.sorted(Comparator.comparing(Line::text)), Destination.stream(sorted));
            }
            assertThat(sorted.toString(JAPANESE).lines())
                    .isEqualTo(text.lines().sorted().toList());
            try (Stream<Line> lines = file.linesWithEndings()) {
                assertThat(file.writeWithEndings(lines, Destination.dryRun()).changed())
                        .isFalse();
            }
        }
    }

    @Test
    void theKoreanDesignatorStaysInFrontAndIsWrittenOnce() throws IOException {
        byte[] bytes = "\033$)C\016GQ19\017\n\0160!3*\017\nabc\n".getBytes(ISO_8859_1); // 한국, 가나 and abc
        TextFile file = TextFile.of(file(folder, "a.txt", bytes), DEFAULTS.charset(KOREAN));

        sort(file);
        assertKorean(file, "abc\n가나\n한국\n");
        try (LineEditor editor = file.editor()) {
            editor.next();
            editor.delete();
            editor.next();
            editor.replace("가x다");
            editor.commit();
        }
        assertKorean(file, "가x다\n한국\n");
        file.apply(Edit.replace("x", "나").andThen(Edit.splice("라").atEnd()));
        assertKorean(file, "가나다\n한국\n라\n");
        try (TextFileWriter writer = file.writer()) {
            writer.write("x\n가\n나\n");
            writer.commit();
        }
        assertKorean(file, "x\n가\n나\n");
    }

    private static void assertKorean(TextFile file, String text) throws IOException {
        assertThat(Files.readString(file.path(), KOREAN)).isEqualTo(text);
        assertThat(Files.readString(file.path(), ISO_8859_1))
                .startsWith("\033$)C")
                .containsOnlyOnce("\033");
    }

    private static void sort(TextFile file) throws IOException {
        try (Stream<Line> lines = file.linesWithEndings()) {
            file.writeWithEndings(lines.sorted(Comparator.comparing(Line::text)), Destination.inPlace());
        }
    }

    private TextFile mixedFile(String bytes) throws IOException {
        return TextFile.of(file(folder, "mixed.txt", bytes.getBytes(ISO_8859_1)));
    }

    private static String mixedEdit(String bytes, ReadOptions options, Edit edit) throws IOException {
        return new String(edited(bytes.getBytes(ISO_8859_1), options, edit), ISO_8859_1);
    }

    // These give bytes as a string with one char for each.

    private static String utf8(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }

    private static String western(String text) {
        return new String(text.getBytes(WESTERN), ISO_8859_1);
    }
}
