package io.recsep.internal.charset;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EncodingTest {
    private static final Encoding MIXED = Encoding.mixed(Charset.forName("windows-1252"));
    private static final Encoding JAPANESE = of("ISO-2022-JP");

    @ParameterizedTest
    @CsvSource({
        "windows-31j, a¥b, U+00A5",
        "windows-31j, «a», U+00AB",
        "Shift_JIS, 日‾, U+203E",
        "EUC-JP, ¥, U+00A5",
        "x-windows-50220, ｱ, U+FF71",
        "ISO-2022-JP, a\033(Jb, U+001B",
        "x-IBM930, ¦, U+00A6"
    })
    void aLookAlikeIsRefused(String charset, String text, String character) {
        assertThatThrownBy(() -> of(charset).encode(text)).hasMessage(charset + " has no character " + character);
    }

    @Test
    void inEveryCharsetACharacterIsWrittenIfAndOnlyIfItComesBack() {
        for (Encoding encoding : everyEncoding()) {
            CharsetEncoder jdk = encoding.charset().newEncoder();
            boolean everyCharacterIsWritten = encoding.bom().length > 0;
            List<Integer> wrong = new ArrayList<>();
            // The look-alikes are among the symbols and the compatibility forms. The ideographs are sampled.
            for (int next = 0; next <= 0xffff; next += next < 0x3100 || next >= 0xf900 ? 1 : 37) {
                String text = Character.toString(next);
                if (jdk.canEncode((char) next) && (!everyCharacterIsWritten || next % 61 == 0)) {
                    byte[] nearest = text.getBytes(encoding.charset());
                    boolean comesBack =
                            encoding.decode(nearest, 0, nearest.length).equals(text);
                    boolean isNewline = encoding.isEbcdic() && (next == '\n' || next == 0x85);
                    if (!isNewline && comesBack != writesBack(encoding, text)) {
                        wrong.add(next);
                    }
                }
            }
            assertThat(wrong).as("%s", encoding).isEmpty();
        }
    }

    @Test
    void inEveryCharsetBytesThatAreSaidToRoundTripDo() throws IOException {
        Random random = new Random(1);
        for (Encoding encoding : everyEncoding()) {
            for (int round = 0; round < 300; round++) {
                byte[] bytes = new byte[random.nextInt(5)];
                random.nextBytes(bytes);
                String text = encoding.decode(bytes, 0, bytes.length);
                if (encoding.roundTrips(text, bytes, 0, bytes.length)) {
                    assertThat(encoding.encode(text)).as("%s", encoding).isEqualTo(bytes);
                }
            }
        }
    }

    @Test
    void wellFormedUtf8IsWhatTheJdkDecodesWithoutLoss() {
        Random random = new Random(2);
        byte[] edges = HexFormat.of().parseHex("417f808f909fa0bfc0c1c2dfe0e1edeff0f1f4f5ff");
        for (int round = 0; round < 50_000; round++) {
            byte[] bytes = new byte[1 + random.nextInt(4)];
            for (int at = 0; at < bytes.length; at++) {
                bytes[at] = edges[random.nextInt(edges.length)];
            }
            assertThat(Encoding.utf8().wellFormed(bytes, 0, bytes.length))
                    .isEqualTo(Arrays.equals(new String(bytes, UTF_8).getBytes(UTF_8), bytes));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "61, UTF-8, a",
        "c3a9, UTF-8, é",
        "e9, windows-1252, é",
        "c3a9e9, windows-1252, Ã©é",
        "610ae9, windows-1252, 'a\né'",
        "c3a90ae9, UTF-8+windows-1252, 'é\né'",
        "efbbbfe9, UTF-8+windows-1252, '\ufeffé'"
    })
    void aLineOfAMixedFileIsUtf8IfItCanBe(String hex, String own, String text) {
        byte[] bytes = HexFormat.of().parseHex(hex);
        Encoding line = MIXED.ofLine(bytes, 0, bytes.length, 0);

        assertThat(line).hasToString(own);
        assertThat(line.decode(bytes, 0, bytes.length)).isEqualTo(text);
    }

    @Test
    void everyNameIsReadBack() {
        byte[] roman = bytes("\033(J");
        byte[] chinese = bytes("\033$)G\033$*H\033$+I\016");
        byte[] korean = bytes("\033$)C\016");
        assertThat(JAPANESE.after(roman, 0, roman.length)).hasToString("ISO-2022-JP@1b284a");
        for (Encoding encoding : List.of(
                Encoding.utf8(),
                MIXED,
                JAPANESE,
                JAPANESE.after(roman, 0, roman.length),
                of("ISO-2022-KR").after(korean, 0, korean.length),
                of("x-ISO-2022-CN-CNS").after(chinese, 0, chinese.length),
                of("x-IBM930").after(korean, 0, korean.length))) {
            assertThat(Encoding.parse(encoding.toString())).isSameAs(encoding);
        }
    }

    @Test
    void aLongRunIsCutBetweenItsCharacters() {
        byte[] run = bytes("\033$BF|K\\F|K\\");

        assertThat(JAPANESE.boundary(run, 0, 8)).isZero();
        assertThat(JAPANESE.partEnd(run, 0, 8)).isEqualTo(7);
        assertThat(JAPANESE.after(run, 0, 7).decode(run, 7, 4)).isEqualTo("日本");
    }

    /** The texts are iconv's, or for a Chinese run without its designator that of the charset's name. */
    @ParameterizedTest
    @CsvSource({
        "ISO-2022-JP, 1b2442467c204b5c094b5c, 日 本\t本",
        "ISO-2022-JP, 1b2849312032, ｱ ｲ",
        "ISO-2022-KR, 1b2429430e30212030210f, 가 가",
        "x-IBM930, 0e45620e45660f0fc1, 日本A",
        "x-IBM930, 0e4562054566, 日\t本",
        "x-ISO-2022-CN-CNS, 1b2429470e44631b242a481b4e212144630f, 中乂中",
        "x-ISO-2022-CN-CNS, 0e44630f, 中"
    })
    void aRunIsReadRightlyWhereTheJdkLosesItsPlace(String charset, String hex, String text) {
        byte[] bytes = HexFormat.of().parseHex(hex);

        assertThat(of(charset).decode(bytes, 0, bytes.length)).isEqualTo(text);
        assertThat(of(charset).readsAs(bytes, 0, bytes.length, text)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ISO-2022-JP", "ISO-2022-KR", "x-ISO-2022-CN-GB"})
    void iso2022HasNoEighthBit(String charset) {
        assertThat(of(charset).decode(bytes("aé"), 0, 2)).isEqualTo("a\ufffd");
    }

    @ParameterizedTest
    @CsvSource({
        "ISO-2022-JP-2, a日丂 ¥ｱ\t本b",
        "ISO-2022-KR, a가 나b",
        "x-ISO-2022-CN-CNS, a乂b中乜中 文",
        "x-IBM930, A日本 語B",
        "x-JIS0208, 、日。本",
        "x-ISCII91, कि\u0950क्\u200cषक्\u200dष\u0960a",
        "CESU-8, a😀😀é",
        "GB18030, 1😀2中"
    })
    void aTextCanBeCutAtAnyByteAndAnyCharacter(String charset, String text) throws IOException {
        Encoding encoding = of(charset);
        byte[] bytes = encoding.encode(text);
        for (int at = 0; at <= bytes.length; at++) {
            int end = encoding.partEnd(bytes, 0, at);
            String head = encoding.decode(bytes, 0, end);

            assertThat(encoding.canEncode(head))
                    .as("whole characters up to %d", at)
                    .isTrue();
            assertThat(head + encoding.after(bytes, 0, end).decode(bytes, end, bytes.length - end))
                    .isEqualTo(text);
            assertThat(encoding.decode(bytes, 0, encoding.byteLength(bytes, 0, bytes.length, head.length())))
                    .isEqualTo(head);
        }
    }

    @Test
    void anIsciiJoinerIsReadAfterAVowelTooAndTheJdksTextForItIsStillWritten() throws IOException {
        Encoding iscii = of("x-ISCII91");
        byte[] bytes = HexFormat.of().parseHex("b3dbb3e8e8d6");

        assertThat(iscii.decode(bytes, 0, bytes.length)).isEqualTo("किक्\u200cष");
        assertThat(iscii.encode("किक्\u200cष")).isEqualTo(bytes);
        assertThat(iscii.encode(new String(bytes, iscii.charset()))).isEqualTo(bytes);
        assertThat(iscii.byteLength(bytes, 0, bytes.length, 2)).isEqualTo(2);
    }

    @Test
    void siblingsKeepTheirBytesButNotAtTheCostOfACharacter() throws IOException {
        byte[] wave = HexFormat.of().parseHex("8160");
        byte[] kana = "あ".getBytes(Charset.forName("Big5"));

        assertThat(Transcoder.transcode(of("Shift_JIS"), of("windows-31j"), wave, 0, 2))
                .isEqualTo(wave);
        assertThatThrownBy(() -> Transcoder.transcode(of("Big5"), of("x-windows-950"), kana, 0, 2))
                .hasMessage("x-windows-950 has no character U+3042");
    }

    private static boolean writesBack(Encoding encoding, String text) {
        try {
            byte[] bytes = encoding.encode(text);
            assertThat(encoding.decode(bytes, 0, bytes.length)).isEqualTo(text);
            return true;
        } catch (UnwritableTextException e) {
            return false;
        }
    }

    private static List<Encoding> everyEncoding() {
        Stream<Charset> charsets = Charset.availableCharsets().values().stream();
        return charsets.filter(Charset::canEncode).map(Encoding::of).toList();
    }

    private static Encoding of(String charset) {
        return Encoding.of(Charset.forName(charset));
    }

    private static byte[] bytes(String text) {
        return text.getBytes(ISO_8859_1);
    }
}
