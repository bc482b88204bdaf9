package io.recsep;

import static io.recsep.Edits.file;
import static io.recsep.Edits.names;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileWriterTest {
    private static final ReadOptions DEFAULTS = ReadOptions.defaults();

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-32BE", "GB18030"})
    void anyPortionsGiveTheFilesCharsetBomAndEnding(String name) throws IOException {
        Charset charset = Charset.forName(name);
        Random random = new Random(14);
        List<String> words = List.of("a", "é", "😀", "\n", "\r\n", "\r", "\r\r\n", "x".repeat(9000));
        for (int round = 0; round < 20; round++) {
            String text = random.ints(60, 0, words.size()).mapToObj(words::get).collect(Collectors.joining());
            TextFile file = TextFile.of(
                    file(folder, "a.txt", "\ufeffa\r\nb\nc\r\n".getBytes(charset)), DEFAULTS.charset(charset));
            ByteArrayOutputStream out = new ByteArrayOutputStream();

            try (TextFileWriter writer = file.writer(Destination.stream(out))) {
                for (int at = 0, count; at < text.length(); at += count) {
                    count = Math.min(text.length() - at, text.charAt(at) == 'x' ? random.nextInt(9000) : 1);
                    writer.write(text.toCharArray(), at, count);
                    if (random.nextInt(20) < round) {
                        writer.flush();
                    }
                }
                writer.commit();
            }

            assertThat(out.toString(charset).replace("\ufeff", "")).isEqualTo(text.replaceAll("\r{0,2}\n|\r", "\r\n"));
            assertThat(out.toByteArray()).startsWith("\ufeff".getBytes(charset));
        }
    }

    @Test
    void theOldTextCanBeReadUntilTheCommit() throws IOException {
        String old = "old\r".repeat(100_000);
        TextFile file = TextFile.of(file(folder, "a.txt", old));

        try (TextFileWriter writer = file.writer(Destination.inPlaceWithBackup(".bak"));
                Reader reader = file.reader()) {
            writer.write("new\n");
            reader.transferTo(writer);
            writer.flush();
            assertThat(file.countLines()).isEqualTo(100_000);
            assertThat(writer.commit().changed()).isTrue();
        }

        assertThat(Files.readString(file.path()).equals("new\r" + old)).isTrue();
        assertThat(names(folder)).containsExactly("a.txt", "a.txt.bak");
    }

    @Test
    void closingRollsBackAndACommitThenFails() throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", "old\n"));
        TextFileWriter writer = file.writer();

        try (BufferedWriter wrapper = new BufferedWriter(writer)) {
            wrapper.write("new\n".repeat(200_000));
        }

        assertThatThrownBy(writer::commit).isInstanceOf(TextException.class).hasMessageContaining("forWrapping()");
        assertThat(Files.readString(file.path())).isEqualTo("old\n");
        assertThat(names(folder)).containsExactly("a.txt");
    }

    @Test
    void afterARollbackEvenAnEmptyWriteFails() throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", "old\n"), DEFAULTS.charset(ISO_8859_1));
        TextFileWriter closed = file.writer();
        Writer ofClosed = closed.forWrapping();
        closed.close();
        TextFileWriter failed = file.writer();
        Writer ofFailed = failed.forWrapping();
        failed.write("€");
        assertThatThrownBy(failed::flush).isInstanceOf(TextException.class);

        assertEveryEmptyWriteFails(closed, "rolled back");
        assertEveryEmptyWriteFails(ofClosed, "rolled back");
        assertEveryEmptyWriteFails(failed, "has no character U+20AC");
        assertEveryEmptyWriteFails(ofFailed, "has no character U+20AC");
        assertThat(Files.readString(file.path())).isEqualTo("old\n");
        assertThat(names(folder)).containsExactly("a.txt");
    }

    /** A wrapper that is closed after the commit may pass on its empty buffer. */
    @Test
    void afterACommitOnlyAnEmptyWriteIsTaken() throws IOException {
        Path path = folder.resolve("a.txt");
        TextFileWriter writer = TextFile.of(path).writer();
        writer.write("new");
        writer.commit();
        writer.close();

        writer.write("");
        writer.write(new char[0]);
        writer.flush();

        assertThatThrownBy(() -> writer.write("late")).hasMessageContaining("has committed");
        assertThat(Files.readString(path)).isEqualTo("new");
    }

    @Test
    void aWrapperMustBeClosedBeforeTheCommit() throws IOException, XMLStreamException {
        TextFile file = TextFile.of(file(folder, "a.xml", "<a/>\r\n"), DEFAULTS.charset(ISO_8859_1));

        try (TextFileWriter writer = file.writer()) {
            try (Writer wrapper = new BufferedWriter(writer.forWrapping())) {
                XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(wrapper);
                xml.writeStartDocument(writer.charset().name(), "1.0");
                xml.writeComment("é\n");
                assertThatIllegalStateException().isThrownBy(writer::commit);
            }
            writer.commit();
        }

        assertThat(Files.readString(file.path(), ISO_8859_1))
                .isEqualTo("<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?><!--é\r\n-->");
    }

    @Test
    void textThatAWrapperStillHeldAtTheCommitIsAnError() throws IOException {
        try (TextFileWriter writer = TextFile.of(folder.resolve("a.txt")).writer()) {
            BufferedWriter wrapper = new BufferedWriter(writer);
            wrapper.write("late");
            writer.commit();

            assertThatThrownBy(wrapper::close).hasMessageContaining("has committed");
        }
    }

    @ParameterizedTest
    @CsvSource({"ISO-8859-1,20AC", "UTF-8,D83D", "UTF-16LE,DE00"})
    void aFailureThatAWrapperHidesNamesItsLineAtEveryCommit(Charset charset, String lacking) throws IOException {
        byte[] old = "old\n".getBytes(charset);
        TextFile file = TextFile.of(file(folder, "a.txt", old), DEFAULTS.charset(charset));

        try (TextFileWriter writer = file.writer()) {
            try (PrintWriter printer = new PrintWriter(writer.forWrapping())) {
                printer.print("fine\r\n".repeat(99_999) + "\r" + (char) Integer.parseInt(lacking, 16));
                printer.print("more\n");
            }
            for (int attempt = 0; attempt < 2; attempt++) {
                assertThatThrownBy(writer::commit)
                        .isInstanceOf(TextException.class)
                        .hasMessage("%s: line 100001: %s has no character U+%s", file, charset, lacking);
            }
            assertThat(names(folder)).containsExactly("a.txt");
        }
        assertThat(file.path()).hasBinaryContent(old);
    }

    @Test
    void halfAPairAtTheEndFailsTheCommit() throws IOException {
        assertThatThrownBy(() -> written("", DEFAULTS, "a\n\ud83d")).hasMessageContaining("line 2");
    }

    @Test
    void aStreamGetsTheTextAtAFlush() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (TextFileWriter writer = TextFile.of(file(folder, "a.txt", "a\r\n")).writer(Destination.stream(out))) {
            writer.append("b\nc").flush();

            assertThat(out.toString(UTF_8)).isEqualTo("b\r\nc");
        }
    }

    @Test
    void aMissingFileIsMadeAndABinaryOneRefused() throws IOException {
        TextFile missing = TextFile.of(folder.resolve("new/a.txt"));
        try (TextFileWriter writer = missing.writer()) {
            writer.write("é\r");
            assertThat(writer.commit().changed()).isTrue();
        }

        assertThat(Files.readString(missing.path())).isEqualTo("é" + System.lineSeparator());
        assertThatThrownBy(TextFile.of(file(folder, "a.png", Edits.PICTURE))::writer)
                .isInstanceOf(TextException.class)
                .hasMessageContaining("it is binary");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFileThatAnotherProgramWroteMeanwhileStays(boolean existed) throws IOException {
        Path path = existed ? file(folder, "a.txt", "old\n") : folder.resolve("a.txt");

        try (TextFileWriter writer = TextFile.of(path).writer()) {
            writer.write("mine\n");
            Files.writeString(path, "theirs\n");
            assertThatThrownBy(writer::commit).hasMessageContaining("another program");
        }

        assertThat(Files.readString(path)).isEqualTo("theirs\n");
        assertThat(names(folder)).containsExactly("a.txt");
    }

    @Test
    void aBomIsNotDoubled() throws IOException {
        assertThat(written("\ufeffa\n", DEFAULTS, "\ufeffb")).isEqualTo("\ufeffb");
        assertThat(written("\ufeffa\n", DEFAULTS, "")).isEqualTo("\ufeff");
    }

    @Test
    void theRuleSaysWhatABreakBecomesAndWhichIsData() throws IOException {
        assertThat(written("a\r\n", DEFAULTS.quote('"'), "\"a\nb\",c\nd\n")).isEqualTo("\"a\nb\",c\r\nd\r\n");
        assertThat(written("a\r\n", DEFAULTS.escape('\\'), "a\\\nb\\\\\n")).isEqualTo("a\\\nb\\\\\r\n");
        assertThat(written("a\r\n\r\nb", DEFAULTS.rule("paragraph"), "a\nb\n\nc"))
                .isEqualTo("a\r\nb\r\n\r\nc");
        assertThat(written("a\r\n b", DEFAULTS.recordStart("^a"), "a\n b\n")).isEqualTo("a\r\n b\r\n");
        assertThat(written("A~", DEFAULTS.rule("~"), "A\nB~\nC~D")).isEqualTo("A~B~C~D");
        assertThat(written("A~\r\n", DEFAULTS.rule("~\\r\\n"), "A~\nB\nC~D~\r\n"))
                .isEqualTo("A~\r\nB~\r\nC~D~\r\n");
        assertThat(written("UNB+UNOA:1'\r\n", DEFAULTS.rule("edi"), "A?'\nB'\nC'"))
                .isEqualTo("A?''\r\nB'\r\nC'\r\n");
        assertThat(written("aabb", DEFAULTS.rule("fixed:2"), "cc\ndd\n")).isEqualTo("ccdd");
    }

    private static void assertEveryEmptyWriteFails(Writer writer, String reason) {
        for (ThrowingCallable call : List.<ThrowingCallable>of(
                () -> writer.write(""), () -> writer.write(new char[0]), () -> writer.append(""), writer::flush)) {
            assertThatThrownBy(call).isInstanceOf(TextException.class).hasMessageContaining(reason);
        }
    }

    /** Writes a character at a time, with a flush after each. */
    private String written(String old, ReadOptions options, String text) throws IOException {
        TextFile file = TextFile.of(file(folder, "a.txt", old), options);
        try (TextFileWriter writer = file.writer()) {
            for (int at = 0; at < text.length(); at++) {
                writer.append(text.charAt(at)).flush();
            }
            writer.commit();
        }
        return Files.readString(file.path());
    }
}
