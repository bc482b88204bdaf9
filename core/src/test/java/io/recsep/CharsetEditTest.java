package io.recsep;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.recsep.Warning.Kind;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Edits that change a text's charset or its BOM, and edits of texts that have several. */
class CharsetEditTest {
    private static final Charset WINDOWS = Charset.forName("windows-1252");
    private static final Charset EBCDIC = Charset.forName("IBM037");
    private static final ReadOptions DETECTED = ReadOptions.defaults();
    private static final byte[] MIXED = join("Müller\nplain\nJosé\n".getBytes(UTF_8), "Köhler\n".getBytes(WINDOWS));

    @TempDir
    Path folder;

    @Test
    void theEndingsAndTheBomStay() throws IOException {
        byte[] file = "\ufeffné\r\n€\nx".getBytes(UTF_16LE);

        assertThat(edited(file, Edit.toCharset(UTF_8))).isEqualTo("\ufeffné\r\n€\nx".getBytes(UTF_8));
        assertThat(edited(file, Edit.toCharset(WINDOWS))).isEqualTo("né\r\n€\nx".getBytes(WINDOWS));
        assertThat(edited(file, Edit.removeBom())).isEqualTo("né\r\n€\nx".getBytes(UTF_16LE));
        assertThat(edited("né".getBytes(UTF_8), Edit.toCharset(UTF_16))).isEqualTo("né".getBytes(UTF_16));
        assertThat(edited("né".getBytes(UTF_8), Edit.addBom())).isEqualTo("\ufeffné".getBytes(UTF_8));
    }

    @Test
    void theSameCharsetChangesNothing() throws IOException {
        EditResult result = result(
                "\ufeffné\r\n".getBytes(UTF_8), DETECTED, Edit.toCharset(UTF_8).andThen(Edit.addBom()));

        assertThat(result.changed()).isFalse();
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void aMissingCharacterFailsTheFileWithItsLine() throws IOException {
        Path file = Edits.file(folder, "a.txt", "a\né\n€\n");

        for (Edit first : List.of(Edit.none(), Edit.deleteLine(1).andThen(Edit.replace("é", "e")))) {
            assertThatThrownBy(() ->
                            TextFile.of(file).apply(first.andThen(Edit.toCharset(ISO_8859_1)), Destination.inPlace()))
                    .hasMessageEndingWith("a.txt: line 3: ISO-8859-1 has no character U+20AC");
        }
        assertThat(file).hasBinaryContent("a\né\n€\n".getBytes(UTF_8));
    }

    @Test
    void anInvalidByteFailsEvenIfTheCharsetStaysUnlessItsLineIsDeleted() throws IOException {
        byte[] damaged = {'a', '\n', 'b', (byte) 0xff, '\n'};
        ReadOptions utf8 = DETECTED.charset(UTF_8);

        assertThatThrownBy(() -> Edits.edited(damaged, utf8, Edit.toCharset(UTF_8)))
                .hasMessage(
                        "text: line 2: it has bytes that are not UTF-8; if the file is in another charset, name it");
        assertThatThrownBy(
                        () -> Edits.edited(damaged, utf8, Edit.replace("b", "c").andThen(Edit.toCharset(UTF_16LE))))
                .hasMessageContaining("line 2: it has bytes that are not UTF-8, so it cannot become UTF-16LE");
        assertThat(Edits.edited(damaged, utf8, Edit.deleteLine(2).andThen(Edit.toCharset(UTF_16LE))))
                .isEqualTo("a\n".getBytes(UTF_16LE));
    }

    @Test
    void newTextNeedsToFitOnlyTheNewCharset() throws IOException {
        Charset russian = Charset.forName("KOI8-R");
        Edit edit = Edit.toCharset(russian)
                .andThen(Edit.replace("é", "я"))
                .andThen(Edit.splice("да").atEnd());

        assertThat(Edits.edited("né\r\n".getBytes(WINDOWS), DETECTED.charset(WINDOWS), edit))
                .isEqualTo("nя\r\nда\r\n".getBytes(russian));
    }

    @Test
    void windowsJapaneseKeepsItsBytesWhenItWasTakenForShiftJis() throws IOException {
        Charset windows = Charset.forName("windows-31j");
        ReadOptions guessed = DETECTED.charset(Charset.forName("Shift_JIS"));
        byte[] file = "10時～17時\r\n".getBytes(windows);

        assertThat(Edits.edited(file, guessed, Edit.toCharset(windows))).isEqualTo(file);
        assertThat(Edits.edited(file, guessed, Edit.replace("10", "①").andThen(Edit.toCharset(windows))))
                .isEqualTo("①時～17時\r\n".getBytes(windows));
    }

    @Test
    void eachLineOfAMixedFileIsReadAndConvertedInItsOwnCharset() throws IOException {
        Survey survey = Edits.text(MIXED, DETECTED).survey();

        assertThat(survey.mixedCharsets()).isTrue();
        assertThat(survey.charset()).isEqualTo(WINDOWS);
        assertThat(Edits.text(MIXED, DETECTED).readLines()).containsExactly("Müller", "plain", "José", "Köhler");
        for (Charset charset : List.of(UTF_8, WINDOWS, UTF_16LE)) {
            assertThat(edited(MIXED, Edit.toCharset(charset)))
                    .isEqualTo("Müller\nplain\nJosé\nKöhler\n".getBytes(charset));
        }
    }

    @Test
    void anEditedLineOfAMixedFileKeepsItsCharsetAndANewOneIsUtf8() throws IOException {
        Edit edit = Edit.replace("er$|ai", "é").andThen(Edit.splice("日本").atEnd());

        assertThat(edited(MIXED, edit))
                .isEqualTo(join(
                        "Müllé\nplén\nJosé\n".getBytes(UTF_8), "Köhlé\n".getBytes(WINDOWS), "日本\n".getBytes(UTF_8)));
        assertThat(kinds(result(MIXED, DETECTED, edit))).contains(Kind.MIXED_CHARSETS);
        assertThat(kinds(result(MIXED, DETECTED, Edit.convert(Separator.CRLF)))).isEmpty();
    }

    @Test
    void aLongLineAndARecordOfAMixedFileAreConvertedRightly() throws IOException {
        String padding = "a ".repeat(40_000);
        byte[] file = join(MIXED, (padding + "für\n").getBytes(WINDOWS), ("é".repeat(40_000) + "\n").getBytes(UTF_8));
        String text = "Müller\nplain\nJosé\nKöhler\n" + padding + "für\n" + "é".repeat(40_000) + "\n";

        for (ReadOptions options : List.of(DETECTED, DETECTED.recordStart("^[Ma]"))) {
            assertThat(Edits.edited(file, options, Edit.toCharset(UTF_8))).isEqualTo(text.getBytes(UTF_8));
            assertThat(Edits.edited(file, options, Edit.replace("ü", "ue").andThen(Edit.toCharset(WINDOWS))))
                    .isEqualTo(text.replace("ü", "ue").getBytes(WINDOWS));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "GB18030"})
    void removingTheBomTakesThoseOfJoinedFiles(String name) throws IOException {
        Charset charset = Charset.forName(name);
        byte[] joined = "\ufeffa\n\ufeff\ufeffb\r\nc\n\ufeff".getBytes(charset);

        assertThat(edited(joined, Edit.removeBom())).isEqualTo("a\nb\r\nc\n".getBytes(charset));
        assertThat(edited(joined, Edit.removeBom().andThen(Edit.convert(Separator.LF))))
                .isEqualTo("a\nb\nc\n".getBytes(charset));
        assertThat(edited(joined, Edit.toCharset(WINDOWS))).isEqualTo("a\nb\r\nc\n".getBytes(WINDOWS));
        assertThat(edited(joined, Edit.addBom())).isEqualTo(joined);
        assertThat(Edits.text(joined, DETECTED).survey().warnings())
                .singleElement()
                .matches(warning -> warning.message().startsWith("line 2 starts with a further BOM"));
    }

    @Test
    void aBomBeforeALegacyLineOfAMixedFileIsRemovedToo() throws IOException {
        byte[] line = "für Müller\n".getBytes(WINDOWS);

        assertThat(edited(join(MIXED, "\ufeff".getBytes(UTF_8), line), Edit.removeBom()))
                .isEqualTo(join(MIXED, line));
    }

    @Test
    void aBomInTheMiddleOfALineStaysWithAWarning() throws IOException {
        for (String before : List.of("a", "a".repeat(48 * 1024))) {
            byte[] file = ("x\n" + before + "\ufeffb\n").getBytes(UTF_8);
            EditResult result = result(file, DETECTED, Edit.removeBom());

            assertThat(result.changed()).isFalse();
            assertThat(result.warnings())
                    .singleElement()
                    .matches(warning -> warning.message().startsWith("line 2 has a BOM in its middle"));
        }
    }

    @Test
    void aCharsetWithoutABomGetsNoneAndAWarning() throws IOException {
        EditResult legacy = result("né\n".getBytes(WINDOWS), DETECTED.charset(WINDOWS), Edit.addBom());
        EditResult mixed = result(MIXED, DETECTED, Edit.addBom());

        assertThat(Stream.of(legacy, mixed))
                .allMatch(result -> !result.changed() && kinds(result).contains(Kind.BOM));
    }

    @Test
    void nelStaysOutsideEbcdicWithAWarningOrFailsWithAdvice() throws IOException {
        byte[] file = {(byte) 0xc1, 0x15};
        ReadOptions options = DETECTED.charset(EBCDIC);

        assertThat(Edits.edited(file, options, Edit.toCharset(UTF_8))).isEqualTo("A\u0085".getBytes(UTF_8));
        assertThat(kinds(result(file, options, Edit.toCharset(UTF_8)))).containsExactly(Kind.UNUSUAL_ENDING);
        assertThatThrownBy(() -> Edits.edited(file, options, Edit.toCharset(WINDOWS)))
                .hasMessageContainingAll("line 1", "U+0085", "convert the endings");
        assertThat(Edits.edited(file, options, Edit.toCharset(WINDOWS).andThen(Edit.convert(Separator.LF))))
                .isEqualTo("A\n".getBytes(WINDOWS));
    }

    @Test
    void aFixedRecordThatGetsAnotherLengthIsWarnedOf() throws IOException {
        ReadOptions options = DETECTED.charset(WINDOWS).rule("fixed:2");
        byte[] file = "abné".getBytes(WINDOWS);

        assertThat(kinds(result(file, options, Edit.toCharset(UTF_8)))).containsExactly(Kind.FIXED_LENGTH_CHANGED);
        assertThat(kinds(result(file, options, Edit.replace("a", "ü").andThen(Edit.toCharset(EBCDIC)))))
                .isEmpty();
    }

    @Test
    void utf16ThatShowsOnlyDuringThePassLeavesTheFileAlone() throws IOException {
        byte[] joined = join("plain line\r\n".repeat(5000).getBytes(UTF_8), "step 1\r\nstep 2\r\n".getBytes(UTF_16LE));
        Path file = Edits.file(folder, "a.log", joined);

        assertThatThrownBy(() -> TextFile.of(file).apply(Edit.convert(Separator.LF), Destination.inPlace()))
                .hasMessageContaining("UTF-16");
        assertThat(file).hasBinaryContent(joined);
        assertThat(Edits.names(folder)).containsExactly("a.log");
    }

    private static byte[] edited(byte[] file, Edit edit) throws IOException {
        return Edits.edited(file, DETECTED, edit);
    }

    private static EditResult result(byte[] file, ReadOptions options, Edit edit) throws IOException {
        return Edits.text(file, options).apply(edit, Destination.dryRun());
    }

    private static List<Kind> kinds(EditResult result) {
        return result.warnings().stream().map(Warning::kind).toList();
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Stream.of(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }
}
