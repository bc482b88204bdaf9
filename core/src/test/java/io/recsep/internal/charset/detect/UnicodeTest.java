package io.recsep.internal.charset.detect;

import static io.recsep.internal.charset.detect.Detections.detect;
import static io.recsep.internal.charset.detect.Detections.encode;
import static io.recsep.internal.charset.detect.Detections.join;
import static io.recsep.internal.charset.detect.Detections.raw;
import static io.recsep.internal.charset.detect.Detections.read;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.internal.charset.detect.Detection.Basis;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** All Unicode forms are detected, so endings are matched on whole code units (guarantees Exact, "Only that"). */
class UnicodeTest {
    @ParameterizedTest
    @CsvSource({"UTF-8,3", "UTF-16LE,2", "UTF-16BE,2", "UTF-32LE,4", "UTF-32BE,4", "GB18030,4"})
    void aBomNamesTheCharset(String charset, int length) {
        Detection expected = new Detection(Charset.forName(charset), length, false, Basis.BOM);

        assertThat(detect(encode("\uFEFFid;Åsa 😀\r\n", charset))).isEqualTo(expected);
        assertThat(detect(encode("\uFEFF", charset))).isEqualTo(expected);
    }

    @Test
    void utf16ThatStartsWithNulIsNotUtf32() {
        assertThat(detect(encode("\uFEFF\0one\r\ntwo", "UTF-16LE")).charset()).isEqualTo(UTF_16LE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void wideUnicodeNeedsNoBom(String charset) throws IOException {
        for (String text : new String[] {"a", "a\n", "ok\r\n", "Привет", "こんにちは世界", "今天早晨因为大雾", "😀 😀\n"}) {
            assertThat(read(encode(text, charset))).isEqualTo(text);
        }
        for (Specimen specimen : Specimen.all()) {
            assertThat(read(encode(specimen.text(), charset))).isEqualTo(specimen.text());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "कलम",
                "किताब",
                "বাংলা",
                "ગુજરાતી",
                "தமிழ்",
                "नमस्ते\n",
                "ਪੰਜਾਬੀ\n",
                "ਹਾਂ\nਨਹੀਂ\n",
                "മലയാളം\r\n",
                "мир"
            })
    void oneWordOfAnAlphabetIsEnough(String text) {
        for (String charset : List.of("UTF-16LE", "UTF-16BE")) {
            assertThat(read(encode(text, charset))).as(charset).isEqualTo(text);
            assertThat(detect(encode(text, charset)).doubts()).isEmpty();
        }
    }

    /** The bytes of नमस्ते are the ASCII of {@code ( . 8 M $ G} with tabs between. */
    @ParameterizedTest
    @ValueSource(strings = {"नमस्ते", "ਬਾਨ", "नाम"})
    void aWordWhoseBytesAreAsciiTextIsWarnedOf(String word) {
        for (String charset : List.of("UTF-16LE", "UTF-16BE")) {
            Detection detection = detect(encode(word, charset));

            assertThat(detection.charset()).isEqualTo(UTF_8);
            assertThat(detection.doubts())
                    .singleElement()
                    .matches(doubt -> doubt.message().contains("may be " + charset));
        }
    }

    @ParameterizedTest(name = "{index}")
    @ValueSource(strings = {"5\n6\n8\n9\n", "A\tB\tC\t", "Y\tN\tY\t", "a\rb\rc\r", "(\n*\n+\n", "1\0012\0013\001"})
    void aColumnOfSingleCharactersIsAscii(String text) {
        assertThat(detect(raw(text))).isEqualTo(new Detection(UTF_8, 0, false, Basis.ASCII));
    }

    @ParameterizedTest
    @ValueSource(strings = {"one\0two\0", "foo\0bar\0", "a\0b\0c\0", "./a.txt\0./notes/b.txt\0", "one\n\0two\n\0"})
    void nulSeparatedAsciiIsNotUtf16(String text) {
        assertThat(detect(raw(text), CharsetChoice.AUTO, true)).isEqualTo(new Detection(UTF_8, 0, false, Basis.ASCII));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\u0085", "…"})
    void utf16MayHaveNoOtherSeparatorThanARareCharacter(String separator) {
        String text = ("NTE*GEN*WHY?" + separator).repeat(500);

        assertThat(read(encode(text, "UTF-16LE"))).isEqualTo(text);
        assertThat(read(encode(text, "UTF-16BE"))).isEqualTo(text);
    }

    @Test
    void utf8MayStopInsideACharacter() {
        for (String text : new String[] {"größer €", "only one 😀", "5 €", "id,日"}) {
            byte[] whole = text.getBytes(UTF_8);
            assertThat(detect(Arrays.copyOf(whole, whole.length - 1)).charset()).isEqualTo(UTF_8);
        }
        assertThat(detect(raw("caf\303")).charset()).isEqualTo(UTF_8);
    }

    @Test
    void damagedUtf8MayHoldAnyLetters() {
        for (int first = 0xA0; first < 0x3000; first += 32) {
            StringBuilder text = new StringBuilder();
            for (int c = first; c < first + 32; c++) {
                text.append((char) c).append(' ');
            }
            Detection detection = detect(join(text.toString().getBytes(UTF_8), raw("\377 ".repeat(20))));

            assertThat(detection.guessed()).as("from U+%04X", first).isTrue();
        }
    }

    @Test
    void utf8SurvivesAFewDamagedBytes() {
        byte[] damage = raw("cut \342\202\n\201\215\377\n");

        assertThat(detect(join("größer\n".repeat(50).getBytes(UTF_8), damage)))
                .isEqualTo(new Detection(UTF_8, 0, false, Basis.GUESS, false, List.of(Finding.notUtf8(450))));
        assertThat(detect(join("Müller\n".getBytes(UTF_8), raw("x\377\n"))).charset())
                .isEqualTo(UTF_8);
    }

    @ParameterizedTest
    @CsvSource({"ISO-2022-JP,日本語の文章", "ISO-2022-KR,한국어 문장", "x-ISO-2022-CN-GB,中文句子"})
    void iso2022IsFoundAfterAnyAmountOfAscii(String charset, String words) {
        byte[] file = join(raw("plain\n".repeat(5000)), encode(words + "\n", charset));

        assertThat(detect(file)).isEqualTo(new Detection(Charset.forName(charset), 0, false, Basis.STRUCTURE));
    }

    @Test
    void oneSupplementaryKanjiMakesIso2022Jp2() {
        String text = "日本語の文章\n".repeat(20) + "森鷗外\n";

        assertThat(read(encode(text, "ISO-2022-JP-2"))).isEqualTo(text);
    }

    @Test
    void iso2022MayHaveNoDoubleBytes() {
        assertThat(read(raw("\033(J\\100\n\\200\n\033(B"))).isEqualTo("¥100\n¥200\n");
        assertThat(read(raw("id \033(I123\033(B\n"))).isEqualTo("id ｱｲｳ\n");
    }

    @Test
    void terminalEscapesAreNotIso2022() {
        String log = "\033[31mred\033(B\033[m\017 \033)0 done\n".repeat(9000);

        assertThat(detect(raw(log))).isEqualTo(new Detection(UTF_8, 0, false, Basis.ASCII));
        assertThat(detect(raw(log + "café\n")).charset()).hasToString("windows-1252");
    }

    @ParameterizedTest
    @CsvSource({"UTF-16,UTF-16LE", "UTF-16,UTF-16BE", "UTF-32,UTF-32LE", "UTF-32,UTF-32BE", "x-UTF-16LE-BOM,UTF-16LE"})
    void aDeclarationGetsItsByteOrderFromTheFile(String declared, String actual) {
        CharsetChoice choice = CharsetChoice.of(Charset.forName(declared));
        Charset charset = Charset.forName(actual);

        assertThat(detect(encode("one\n", actual), choice, false))
                .isEqualTo(new Detection(charset, 0, false, Basis.DECLARED));
        assertThat(detect(encode("\uFEFFone\n", actual), choice, false))
                .isEqualTo(new Detection(charset, encode("\uFEFF", actual).length, false, Basis.DECLARED));
    }

    @Test
    void onlyABomOverrulesADeclaration() {
        Charset declared = Charset.forName("windows-1250");

        assertThat(detect(encode("größer", "UTF-8"), CharsetChoice.of(declared), false))
                .isEqualTo(new Detection(declared, 0, false, Basis.DECLARED));
        assertThat(detect(encode("\uFEFFgrößer", "UTF-8"), CharsetChoice.of(declared), false))
                .isEqualTo(new Detection(UTF_8, 3, false, Basis.BOM));
    }
}
