package io.recsep;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.recsep.internal.charset.Encoding;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Only that, in charsets where a line's meaning depends on the lines before it. Files are written as Latin-1. */
class ShiftStatesTest {
    private static final Charset JAPANESE = Charset.forName("ISO-2022-JP");
    private static final Charset KOREAN = Charset.forName("ISO-2022-KR");
    private static final String ASCII = "\033(B";
    private static final String ROMAN = "\033(J";
    private static final String KANJI = "\033$B";
    private static final String DESIGNATOR = "\033$)C";
    private static final String GA = "\0160!\017";
    private static final String PRICES = ROMAN + "\\1\n\\2\n" + ASCII + "a\\b\nc\\d\n";

    @Test
    void aYenSignStaysOneWhenItsEscapeIsOnAnEarlierLine() throws IOException {
        assertThat(text(PRICES, JAPANESE).readLines()).containsExactly("¥1", "¥2", "a\\b", "c\\d");
        assertThat(Edits.edited(bytes(PRICES), options(JAPANESE), Edit.toCharset(UTF_8)))
                .asString(UTF_8)
                .isEqualTo("¥1\n¥2\na\\b\nc\\d\n");
    }

    @Test
    void aColourCodeIsText() throws IOException {
        String file = KANJI + "5/F0" + ASCII + "\n\033[31mERROR\033[0m " + KANJI + "40N;" + ASCII + "\n";

        assertThat(Edits.edited(bytes(file), ReadOptions.defaults(), Edit.toCharset(UTF_8)))
                .asString(UTF_8)
                .isEqualTo("起動\n\033[31mERROR\033[0m 完了\n");
        assertThat(edited(file, JAPANESE, Edit.replace("ERROR", "E"))).isEqualTo(file.replace("ERROR", "E"));
        assertThat(edited(file, JAPANESE, Edit.replace("\\[31m", "[1m"))).isEqualTo(file.replace("[31m", "[1m"));
        assertThat(edited(file, JAPANESE, Edit.replace("\\e\\[\\d+m", "")))
                .isEqualTo(file.replaceAll("\033\\[\\d+m", ""));
    }

    @Test
    void anEditOfEndingsAddsNoEscape() throws IOException {
        assertThat(edited(PRICES, JAPANESE, Edit.convert(Separator.CRLF))).isEqualTo(PRICES.replace("\n", "\r\n"));
    }

    @Test
    void theEscapeOfADeletedLineMovesToTheNext() throws IOException {
        assertThat(edited(PRICES, JAPANESE, Edit.deleteLine(1))).isEqualTo(ROMAN + "\\2\n" + ASCII + "a\\b\nc\\d\n");
        assertThat(edited(PRICES, JAPANESE, Edit.deleteLine(3))).isEqualTo(ROMAN + "\\1\n\\2\n" + ASCII + "c\\d\n");
        assertThat(edited(PRICES, JAPANESE, Edit.deleteLine(2))).isEqualTo(PRICES.replace("\\2\n", ""));
    }

    @Test
    void anInsertedLineLeavesTheStateAsItFoundIt() throws IOException {
        assertThat(edited(PRICES, JAPANESE, Edit.splice("x\\y").afterLine(1)))
                .isEqualTo(PRICES.replace("\\2", ASCII + "x\\y\n" + ROMAN + "\\2"));
    }

    @Test
    void aDoubleByteRunMaySpanLines() throws IOException {
        String file = KANJI + "F|\nK\\" + ASCII + "\n";

        assertThat(text(file, JAPANESE).readLines()).containsExactly("日", "本");
        assertThat(edited(file, JAPANESE, Edit.deleteLine(1))).isEqualTo(KANJI + "K\\" + ASCII + "\n");
        assertThat(edited(file, JAPANESE, Edit.convert(Separator.of("|"))))
                .isEqualTo(KANJI + "F|" + ASCII + "|" + KANJI + "K\\" + ASCII + "|");
    }

    @Test
    void aRunLongerThanAPieceIsReadRightly() throws IOException {
        String file = KANJI + "F|".repeat(60_000) + ASCII + "\n";

        assertThat(Edits.edited(bytes(file), options(JAPANESE), Edit.toCharset(UTF_8)))
                .isEqualTo(("日".repeat(60_000) + "\n").getBytes(UTF_8));
    }

    @Test
    void shiftOutMaySpanLinesInEbcdic() throws IOException {
        byte[] file = HexFormat.of().parseHex("0e456215" + "45660f15");
        ReadOptions options = options(Charset.forName("x-IBM930"));

        assertThat(Edits.text(file, options).readLines()).containsExactly("日", "本");
        assertThat(Edits.edited(file, options, Edit.deleteLine(1)))
                .asHexString()
                .isEqualTo("0E45660F15");
    }

    @ParameterizedTest
    @ValueSource(strings = {"x-IBM930", "x-IBM933"})
    void aNewLineInARecordOfEbcdicEndsInNel(Charset charset) throws IOException {
        ReadOptions options = options(charset).recordStart("^A");

        assertThat(Edits.edited(HexFormat.of().parseHex("c1c21540c315"), options, Edit.replace("B", "X\\nY")))
                .asHexString()
                .isEqualTo("C1E715E81540C315");
    }

    @Test
    void theKoreanDesignatorStaysInFrontAndComesOnce() throws IOException {
        String file = DESIGNATOR + "a\nb\n" + GA + "\n";

        assertThat(edited(file, KOREAN, Edit.deleteLine(1))).isEqualTo(DESIGNATOR + "b\n" + GA + "\n");
        assertThat(edited(file, KOREAN, Edit.splice("x").afterLine(0))).isEqualTo(file.replace("a", "x\na"));
        assertThat(edited(file, KOREAN, Edit.splice("가").afterLine(0))).isEqualTo(file.replace("a", GA + "\na"));
        assertThat(edited(file, KOREAN, Edit.splice("가").afterLine(2))).isEqualTo(file + GA + "\n");
        assertThat(edited(file, KOREAN, Edit.replace("[ab]", "가"))).isEqualTo(DESIGNATOR + (GA + "\n").repeat(3));
    }

    @Test
    void aDesignatorOnEachLineIsLeftAlone() throws IOException {
        String file = (DESIGNATOR + GA + "\n").repeat(3);

        assertThat(edited(file, KOREAN, Edit.deleteLine(2))).isEqualTo((DESIGNATOR + GA + "\n").repeat(2));
    }

    @Test
    void aConversionToKoreanAnnouncesItOnceAtTheStartOfALine() throws IOException {
        assertThat(Edits.edited("a가\n가\n".getBytes(UTF_8), options(UTF_8), Edit.toCharset(KOREAN)))
                .isEqualTo(bytes(DESIGNATOR + "a" + GA + "\n" + GA + "\n"));
    }

    @ParameterizedTest
    @MethodSource("openRuns")
    void aNewEndingComesAfterTheEndOfARun(Charset charset, String open, String closing, @TempDir Path folder)
            throws IOException {
        String lf = Encoding.isEbcdic(charset) ? "\045" : "\n";
        String bar = new String("|".getBytes(charset), ISO_8859_1);
        String first = new String("A".getBytes(charset), ISO_8859_1);
        String file = first + lf + open;

        assertThat(edited(file, charset, Edit.addFinalEnding())).isEqualTo(file + closing + lf);
        assertThat(edited(file, charset, Edit.convert(Separator.of("|")).andThen(Edit.addFinalEnding())))
                .isEqualTo(first + bar + open + closing + bar);
        assertThat(edited(file + lf, charset, Edit.convert(Separator.of("|"))))
                .isEqualTo(first + bar + open + closing + bar);
        assertThat(edited(file + lf, charset, Edit.addFinalEnding())).isEqualTo(file + lf);
        assertThat(edited(file, charset, Edit.splice("A").atEnd())).isEqualTo(file + closing + lf + first);

        TextFile saved = TextFile.of(Edits.file(folder, "a.txt", bytes(file)), options(charset));
        try (LineEditor editor = saved.editor()) {
            editor.next();
            editor.next();
            editor.insertAfter("A");
            editor.commit();
        }
        assertThat(saved.path()).hasBinaryContent(bytes(file + closing + lf + first));
    }

    static Stream<Arguments> openRuns() {
        return Stream.of(
                arguments(JAPANESE, KANJI + "F|", ASCII),
                arguments(JAPANESE, "\033(I1", ASCII),
                arguments(KOREAN, DESIGNATOR + "\0160!", "\017"),
                arguments(Charset.forName("x-ISO-2022-CN-GB"), "\033$)A\016VP", "\017"),
                arguments(Charset.forName("x-IBM930"), "\016Eb", "\017"),
                arguments(Charset.forName("x-IBM933"), "\016\210a", "\017"));
    }

    @Test
    void aNewTildeIsNoOverlineAndOneThatWasThereStays() throws IOException {
        assertThat(edited(
                        ROMAN + "\\1", JAPANESE, Edit.convert(Separator.of("~")).andThen(Edit.addFinalEnding())))
                .isEqualTo(ROMAN + "\\1" + ASCII + "~");
        assertThat(Edits.edited(bytes(ROMAN + "1~2~"), options(JAPANESE).rule("~"), Edit.addFinalEnding()))
                .isEqualTo(bytes(ROMAN + "1~2~"));
    }

    @Test
    void aKoreanRunThatAnLfEndedIsEndedBeforeACr() throws IOException {
        assertThat(edited(DESIGNATOR + "\0160!\na", KOREAN, Edit.convert(Separator.CR)))
                .isEqualTo(DESIGNATOR + GA + "\ra");
    }

    @Test
    void shiftsThatAreFoundLateStillCount(@TempDir Path folder) throws IOException {
        String head = "abc\n".repeat(50_000);
        byte[] late = bytes(head + KANJI + "F|" + ROMAN + "\n");
        Edit edit = Edit.convert(Separator.of("~"));
        TextFile file = TextFile.of(Edits.file(folder, "a.txt", late));

        assertThat(file.apply(edit).warnings()).isEmpty();
        assertThat(Files.readString(file.path())).endsWith("abc~" + KANJI + "F|" + ROMAN + ASCII + "~");
        assertThat(Edits.text(late, ReadOptions.defaults())
                        .apply(edit, Destination.dryRun())
                        .warnings())
                .singleElement()
                .matches(warning -> warning.message().contains("turned out to be ISO-2022-JP"));
    }

    @Test
    void aRunThatSpansLinesIsDetected() throws IOException {
        byte[] file = bytes(KANJI + "F|\nK\\" + ASCII + "\n");

        assertThat(Edits.edited(file, ReadOptions.defaults(), Edit.convert(Separator.of("|"))))
                .isEqualTo(bytes(KANJI + "F|" + ASCII + "|" + KANJI + "K\\" + ASCII + "|"));
    }

    @Test
    void anEditLeavesNoSpaceInARun() throws IOException {
        String day = KANJI + "F|" + ASCII;

        assertThat(edited(day + "x " + day, JAPANESE, Edit.replace("x", ""))).isEqualTo(day + " " + day);
        assertThat(edited(KANJI + "F|K\\" + ASCII + " " + day, JAPANESE, Edit.replace("本", "")))
                .isEqualTo(day + " " + day);
    }

    @Test
    void aShiftOutIsNotRepeatedAfterADeletedLine() throws IOException {
        byte[] file = HexFormat.of().parseHex("0e456215" + "45660f15" + "0e45660f15");

        assertThat(Edits.edited(file, options(Charset.forName("x-IBM930")), Edit.deleteLine(2)))
                .asHexString()
                .isEqualTo("0E456215" + "45660F15");
    }

    @Test
    void aSeparatorIsNotFoundInACharacterOfAFurtherChinesePlane() throws IOException {
        ReadOptions options = options(Charset.forName("x-ISO-2022-CN-CNS")).rule("!");

        assertThat(Edits.text(bytes("\033$*H\033N!!a!b"), options).readLines()).containsExactly("乂a", "b");
    }

    @ParameterizedTest
    @MethodSource("designatedCharacters")
    void aDesignatorOutlivesTheTextThatHeldIt(Charset charset, String designator, String character) throws IOException {
        String rest = "b" + character + "\n";
        String file = "x\na" + designator + character + rest;
        String padding = "-".repeat(2000);

        assertThat(edited(file, charset, Edit.replace("a.", ""))).isEqualTo("x\n" + designator + rest);
        assertThat(edited(padding + file.substring(2), charset, Edit.replace("a.", "")))
                .isEqualTo(padding + designator + rest);
        assertThat(edited(file, charset, Edit.replace("a.b.", "c"))).isEqualTo("x\nc\n");
        assertThat(edited(file, charset, Edit.replace("b", "c"))).isEqualTo(file.replace("b", "c"));
    }

    @ParameterizedTest
    @MethodSource("designatedCharacters")
    void aDesignatorIsThereForEachLineThatAnEditSeparatesFromIt(Charset charset, String designator, String character)
            throws IOException {
        String first = "a" + designator + character;
        String second = "b-" + character;
        byte[] records = bytes(first + "|" + second + "|");
        ReadOptions bars = options(charset).rule("|");
        String again = charset.equals(KOREAN) ? "" : designator;

        assertThat(Edits.edited(records, bars, Edit.deleteLine(1))).isEqualTo(bytes(designator + second + "|"));
        assertThat(Edits.edited(records, bars, Edit.convert(Separator.LF)))
                .isEqualTo(bytes(first + "\n" + again + second + "\n"));
        assertThat(edited(first + second + "\n", charset, Edit.replace("b", "\\nb")))
                .isEqualTo(first + "\n" + again + second + "\n");
    }

    static Stream<Arguments> designatedCharacters() {
        Charset cns = Charset.forName("x-ISO-2022-CN-CNS");
        return Stream.of(
                arguments(KOREAN, DESIGNATOR, GA),
                arguments(Charset.forName("x-ISO-2022-CN-GB"), "\033$)A", "\016VP\017"),
                arguments(cns, "\033$)G", "\016Dc\017"),
                arguments(cns, "\033$*H", "\033N!!"),
                arguments(cns, "\033$+I", "\033O!%"));
    }

    @Test
    void joinedChineseLinesKeepTheDesignatorsThatTheyHad() throws IOException {
        String file = "\033$)G\016Dc\017\033$*H\033N!!\n\033$*H\033N!!\033$)G\016Dc\017\n".repeat(2);

        assertThat(edited(file, Charset.forName("x-ISO-2022-CN-CNS"), Edit.convert(Separator.of("|"))))
                .isEqualTo(file.replace("\n", "|"));
    }

    private static String edited(String file, Charset charset, Edit edit) throws IOException {
        return new String(Edits.edited(bytes(file), options(charset), edit), ISO_8859_1);
    }

    private static Text text(String file, Charset charset) {
        return Edits.text(bytes(file), options(charset));
    }

    private static ReadOptions options(Charset charset) {
        return ReadOptions.defaults().charset(charset);
    }

    private static byte[] bytes(String file) {
        return file.getBytes(ISO_8859_1);
    }
}
