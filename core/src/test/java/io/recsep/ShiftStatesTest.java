package io.recsep;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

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
