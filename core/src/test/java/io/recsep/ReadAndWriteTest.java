package io.recsep;

import static io.recsep.Edits.edited;
import static io.recsep.Edits.file;
import static io.recsep.Edits.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.internal.io.LookAheadListener;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadAndWriteTest {
    private static final String MIXED = "\ufeffa\r\nb\nc\r\nd";
    private static final String NL = System.lineSeparator();
    private static final ReadOptions DEFAULTS = ReadOptions.defaults();

    @TempDir
    Path folder;

    @Test
    void aReaderThatHasFailedDoesNotGoOnWithTextMissing() throws IOException {
        InputStream failsOnce = new InputStream() {
            private int position;

            @Override
            public int read() {
                throw new UnsupportedOperationException();
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                if (++position == 100_000) {
                    throw new IOException("timed out");
                }
                bytes[offset] = (byte) (position % 7 == 0 ? '\n' : 'a');
                return position < 200_000 ? 1 : -1;
            }
        };
        try (Reader reader = Text.of(
                        failsOnce, "a socket", DEFAULTS.charset(UTF_8).binaryAsText())
                .reader()) {
            assertThatThrownBy(() -> reader.transferTo(new StringWriter())).hasMessageContaining("timed out");
            assertThatThrownBy(reader::read)
                    .isInstanceOf(TextException.class)
                    .hasMessageContaining("an earlier read failed");
        }
    }

    @Test
    void linesComeWithOrWithoutTheirEndingsAndNeverWithTheBom() throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", MIXED.getBytes(UTF_16LE)));

        assertThat(file.readLines()).containsExactly("a", "b", "c", "d");
        try (Stream<Line> lines = file.linesWithEndings()) {
            assertThat(lines.map(Line::toString)).containsExactly("a\r\n", "b\n", "c\r\n", "d");
        }
    }

    @Test
    void aLineLongerThanAPieceIsStillOneLine() throws IOException {
        String line = "€".repeat(100_000);

        assertThat(text(line + "\r" + line).readLines().equals(List.of(line, line)))
                .isTrue();
        assertThat(text(line + "\r" + line).countLines()).isEqualTo(2);
    }

    @Test
    void theReaderShowsThePlatformsEnding() throws IOException {
        StringWriter shown = new StringWriter();
        try (Reader reader = text(MIXED).reader()) {
            reader.transferTo(shown);
        }
        assertThat(shown).hasToString("a" + NL + "b" + NL + "c" + NL + "d");
    }

    @Test
    void aSurveyReportsEveryProperty() throws IOException {
        Survey survey = text(MIXED).survey();

        assertThat(survey)
                .isEqualTo(new Survey(new Survey.Values(
                        4,
                        12,
                        Map.of(Separator.CRLF, 2L, Separator.LF, 1L),
                        Separator.NONE,
                        UTF_8,
                        false,
                        false,
                        true,
                        false,
                        false,
                        List.of())));
        assertThat(survey.mixed()).isTrue();
        assertThat(survey.separator()).isEqualTo(Separator.CRLF);
        assertThat(text("").separator()).isEqualTo(Separator.platform());
    }

    @Test
    void breaksAreCountedByStyleAndLiteralsWhereverTheyAre() throws IOException {
        assertThat(text(MIXED).count(Separator.LF)).isEqualTo(1);
        assertThat(text(MIXED).count(Separator.CR)).isZero();
        assertThat(text("a||b\n||").count(Separator.of("||"))).isEqualTo(2);
    }

    @Test
    void aFirstAccentMegabytesIntoAStreamDecidesItsCharset() throws IOException {
        String ascii = "plain\r\n".repeat(500_000);
        Charset western = Charset.forName("windows-1252");
        byte[] bytes = (ascii + "Le café est très bon à Noël\r\n").getBytes(western);

        assertThat(text(bytes, DEFAULTS).survey().charset()).isEqualTo(western);
        assertThat(Arrays.equals(
                        edited(bytes, DEFAULTS, Edit.replace("café", "thé")),
                        (ascii + "Le thé est très bon à Noël\r\n").getBytes(western)))
                .isTrue();
    }

    @Test
    void aLogWithColourEscapesIsTextToItsEnd() throws IOException {
        String log = "\033[31mred\033[0m\r\n".repeat(2000);
        Path file = file(folder, "a.log", log);

        TextFile.of(file).apply(Edit.convert(Separator.LF));

        assertThat(Files.readString(file)).isEqualTo(log.replace("\r", ""));
        assertThat(edited(log, Edit.convert(Separator.LF))).isEqualTo(log.replace("\r", ""));
    }

    @Test
    void gzipIsSurveyedAsItsTextAndNeverEdited() throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
            out.write(MIXED.getBytes(UTF_8));
        }
        byte[] bytes = zipped.toByteArray();
        TextFile file = TextFile.of(file(folder, "a.gz", bytes));

        assertThat(file.survey().gzip()).isTrue();
        assertThat(file.countLines()).isEqualTo(4);
        assertThat(text(bytes, DEFAULTS).readLines()).hasSize(4);
        assertThat(file.apply(Edit.convert(Separator.CR)).binary()).isTrue();
        assertThat(file.path()).hasBinaryContent(bytes);
        assertThatThrownBy(() -> text(Arrays.copyOf(bytes, 20), DEFAULTS).survey())
                .hasMessageContaining("truncated");
    }

    @Test
    void aBinaryFileHasNoLinesAndPassesThroughAStreamAsItIs() throws IOException {
        TextFile picture = TextFile.of(file(folder, "a.png", Edits.PICTURE));

        assertThat(picture.survey().binary()).isTrue();
        assertThatThrownBy(picture::readLines).hasMessageContaining("it is binary");
        assertThatThrownBy(() -> picture.write(List.of("a"))).hasMessageContaining("it is binary");
        assertThat(edited(Edits.PICTURE, DEFAULTS, Edit.convert(Separator.LF))).isEqualTo(Edits.PICTURE);
    }

    @Test
    void progressAddsUpToTheSize() throws IOException {
        AtomicLong bytes = new AtomicLong();

        TextFile.of(file(folder, "a.txt", "a\r\n".repeat(100_000)), DEFAULTS.progress(bytes::addAndGet))
                .apply(Edit.replace("a", "b"));

        assertThat(bytes).hasValue(300_000);
    }

    @Test
    void aListenerCanCancelWhileAFileIsExaminedBeforeThePass() throws IOException {
        LookAheadListener cancelling = new LookAheadListener() {
            private long examined;

            @Override
            public void accept(long count) {
                throw new AssertionError("the pass has started");
            }

            @Override
            public void lookedAhead(long count) {
                examined += count;
                if (examined > 200_000) {
                    examined = 0;
                    throw new CancellationException();
                }
            }
        };
        TextFile file = TextFile.of(file(folder, "a.txt", "a\r\n".repeat(100_000)), DEFAULTS.progress(cancelling));

        for (Edit edit :
                List.of(Edit.replace("a", "b"), Edit.convert(Separator.LF).unlessMixed())) {
            assertThatThrownBy(() -> file.apply(edit, Destination.copy(folder.resolve("b.txt"))))
                    .isInstanceOf(CancellationException.class);
        }
        assertThat(folder.toFile().list()).containsExactly("a.txt");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\n", "a", "a\r\n\r\n", "\ufeffa\rb", "\ufeff"})
    void writingBackWhatWasReadChangesNothing(String content) throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", content));

        assertThat(file.write(file.readLines()).changed()).isFalse();
    }

    @Test
    void writtenLinesGetTheFilesCharsetBomAndEndingWhichIsNotDoubled() throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", "\ufeffa\r\n".getBytes(UTF_16LE)));

        file.write(List.of("é\n", "b\r\n", "c\nd"));

        assertThat(file.path()).hasBinaryContent("\ufeffé\r\nb\r\nc\r\nd\r\n".getBytes(UTF_16LE));
    }

    @Test
    void linesCanComeLazilyFromTheSameFileAndTakeAnotherEnding() throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", "a\nb\nc"));

        try (Stream<String> lines = file.lines()) {
            file.write(lines.skip(1), Separator.CR, Destination.inPlace());
        }

        assertThat(Files.readString(file.path())).isEqualTo("b\rc");
    }

    @Test
    void aMissingFileIsMade() throws IOException {
        TextFile file = TextFile.of(folder.resolve("new.txt"));

        assertThat(file.write(List.of("a")).changed()).isTrue();
        assertThat(Files.readString(file.path())).isEqualTo("a" + NL);
    }

    @Test
    void linesWithEndingsKeepMixedEndingsAndUndecodableBytes() throws IOException {
        Path path = file(folder, "a.txt", "\u00ff1\u00fe\r\n\u00fd\nend".getBytes(ISO_8859_1));
        TextFile file = TextFile.of(path, DEFAULTS.charset(UTF_8));

        try (Stream<Line> lines = file.linesWithEndings()) {
            Stream<Line> changed = lines.map(line -> line.withText(line.text().replace("1", "22")));
            EditResult result = file.writeWithEndings(
                    Stream.concat(changed, Stream.of(Line.of("more", Separator.NONE))), Destination.inPlace());
            assertThat(result.warnings()).isEmpty();
        }

        assertThat(Files.readString(path, ISO_8859_1)).isEqualTo("\u00ff22\u00fe\r\n\u00fd\nend\nmore");
        assertThat(file.write(file.readLines()).warnings())
                .extracting(Warning::kind)
                .containsExactly(Warning.Kind.REPLACEMENT_CHARACTER);
    }

    @Test
    void aScratchFileCollectsLinesAndIsDeleted() throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", "old\r\n"));
        Path scratchPath;

        try (ScratchFile scratch = ScratchFile.create()) {
            scratchPath = scratch.path();
            scratch.add("é");
            scratch.add("b\r\n");
            try (Stream<String> lines = scratch.lines()) {
                file.write(lines, Destination.inPlace());
            }
        }

        assertThat(Files.readString(file.path())).isEqualTo("é\r\nb\r\n");
        assertThat(scratchPath).doesNotExist();
    }

    @Test
    void aScratchFileKeepsTheLineBreaksInsideALine() throws IOException {
        String csv = "\"é\nb\r\n\",c\r\nd\r\n";
        TextFile file =
                TextFile.of(file(folder, "a.csv", csv), ReadOptions.defaults().quote('"'));

        try (ScratchFile scratch = ScratchFile.create()) {
            for (String row : file.readLines()) {
                scratch.add(row);
            }
            try (Stream<String> rows = scratch.lines()) {
                assertThat(file.write(rows, Destination.inPlace()).changed()).isFalse();
            }
        }
    }

    @Test
    void aScratchFileCanBeWrittenByItsPath() throws IOException {
        try (ScratchFile scratch = ScratchFile.create()) {
            Files.writeString(scratch.path(), "é\r\nb\n");
            scratch.add("c\r");
            try (Stream<String> lines = scratch.lines()) {
                assertThat(lines).containsExactly("é", "b", "c\r");
            }
        }
    }

    @Test
    void noneIsNeitherGivenToANewLineNorCounted() throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", "a"));

        assertThatThrownBy(() -> Edit.splice("x").afterLine(1).ending(Separator.NONE))
                .hasMessageContaining("cannot be given the ending none");
        assertThatThrownBy(() -> file.count(Separator.NONE)).hasMessageContaining("finalEnding()");
    }
}
