package io.recsep.internal.charset.detect;

import static io.recsep.internal.charset.detect.Detections.detect;
import static io.recsep.internal.charset.detect.Detections.encode;
import static io.recsep.internal.charset.detect.Detections.join;
import static io.recsep.internal.charset.detect.Detections.raw;
import static io.recsep.internal.charset.detect.Detections.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.Warning;
import io.recsep.internal.charset.detect.Detection.Basis;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lines of UTF-8 among lines of a legacy charset are each read in their own, and no other file is taken for that. */
class MixedLinesTest {
    @ParameterizedTest
    @CsvSource({"GB18030, 今天早晨因为大雾, 系统 状态 目录 小时 未知 模式", "EUC-KR, 회의는 아침에 시작합니다, 표 회", "EUC-JP, 会議は朝から始めます。, 年 文 表"})
    void aLegacyLineThatIsValidUtf8ByChanceStaysLegacy(String charset, String sentence, String words) {
        String legacy = (sentence + "\n").repeat(5) + words.replace(' ', '\n') + "\n";
        String utf8 = sentence + "\ncafé\nŁódź\nBucurești\nКиїв\nҐанок\nΑθήνα\n20 °C\n5 µm\ne\u0301\nשלום\n";

        assertThat(read(join(encode(legacy, charset), utf8.getBytes(UTF_8)))).isEqualTo(legacy + utf8);
    }

    @ParameterizedTest
    @CsvSource({
        "Müller, Köhler, windows-1252",
        "Müller, José, windows-1252",
        "it isn’t here, the crew’s “own” boat, windows-1252",
        "done 😀, naïve café…, windows-1252",
        "José, château, windows-1252",
        "5 €, £5, windows-1252",
        "café, ½ cup, windows-1252",
        "नमस्ते, São Paulo, windows-1252",
        "Łódź, Zażółć gęślą jaźń, windows-1250",
        "Москва, Привет большой мир, windows-1251",
        "東京, 会議は朝から始めます。, Shift_JIS",
        "北京, 今天早晨因为大雾, GB18030",
        "서울, 회의는 아침에 시작합니다, EUC-KR"
    })
    void eachLineIsReadInItsOwnCharset(String utf8, String legacy, String charset) {
        for (String ending : List.of("\n", "\r\n", "\r")) {
            for (int[] counts :
                    new int[][] {{1, 1}, {ending.equals("\n") ? 15_000 : 3, 1}, {1, ending.equals("\n") ? 15_000 : 3}
                    }) {
                String first = (utf8 + ending).repeat(counts[0]);
                String second = (legacy + ending).repeat(counts[1]);

                assertThat(read(join(first.getBytes(UTF_8), encode(second, charset))))
                        .isEqualTo(first + second);
                assertThat(read(join(encode(second, charset), first.getBytes(UTF_8))))
                        .isEqualTo(second + first);
            }
        }
        assertThat(read(join((utf8 + "\n").getBytes(UTF_8), encode(legacy, charset))))
                .isEqualTo(utf8 + "\n" + legacy);
    }

    @Test
    void theUserIsToldAndTheFileMayBeConverted() {
        Detection detection = detect(join("Müller\n".getBytes(UTF_8), raw("Köhler\n")));

        assertThat(detection.encoding()).hasToString("UTF-8+windows-1252");
        assertThat(detection.doubts()).singleElement().satisfies(doubt -> {
            assertThat(doubt.kind()).isEqualTo(Warning.Kind.MIXED_CHARSETS);
            assertThat(doubt.message()).contains("windows-1252", "at byte 8");
        });
        assertThat(detection.charsetUnchangeable()).isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"café\n", "café", "à\n", "voilà\r\n", "Karviná", "»n«\n", "IRMÃ\n", "il est à\n", "é\n"})
    void aLegacyLineWithALetterOrTwoIsReadRightlyOrWarnedOf(String legacy) {
        for (String utf8 : List.of("Müller\n", "Привет, café\n".repeat(3000), "\uFEFFname\n")) {
            byte[] file = join(utf8.getBytes(UTF_8), raw(legacy));
            Detection detection = detect(file);

            assertThat(detection.doubts()).singleElement().satisfies(doubt -> {
                assertThat(doubt.kind()).isEqualTo(Warning.Kind.MIXED_CHARSETS);
                assertThat(doubt.message())
                        .contains("at byte " + (detection.mixed() ? "" : file.length - legacy.length()));
            });
            if (detection.mixed() && detection.basis() != Basis.WEAK_GUESS) {
                assertThat(read(file)).endsWith(legacy);
            }
        }
    }

    @Test
    void aLastCharacterThatIsUnfinishedIsNotWarnedOf() {
        byte[] file = "Müller\n日本".getBytes(UTF_8);
        for (int missing = 1; missing < 6; missing++) {
            assertThat(detect(Arrays.copyOf(file, file.length - missing)).doubts())
                    .isEmpty();
        }
    }

    @Test
    void aLineThatMayBeUtf8WeakensTheGuess() {
        Detection detection = detect(join("Tự\n".getBytes(UTF_8), raw("une gamme utilisateur subordonnée\n")));

        assertThat(detection).matches(found -> found.mixed() || found.basis() == Basis.WEAK_GUESS);
    }

    @Test
    void legacyLinesMayFollowABom() {
        byte[] file = join("\uFEFFname\n".getBytes(UTF_8), raw("plain\n".repeat(9000) + "Köhler\n"));

        assertThat(detect(file).bomLength()).isEqualTo(3);
        assertThat(read(file)).startsWith("name\n").endsWith("Köhler\n");
        assertThat(detect(file, CharsetChoice.of(UTF_8), false))
                .isEqualTo(new Detection(UTF_8, 3, false, Basis.DECLARED));
    }

    @Test
    void theLegacyLinesAloneDecideTheirCharset() throws IOException {
        List<Specimen> prose = Specimen.all().stream()
                .filter(specimen -> specimen.shape() == Specimen.Shape.PROSE)
                .filter(specimen -> PhraseSelector.countNonAscii(specimen.bytes()) > 0)
                .toList();
        for (int index = 0; index < prose.size(); index += 3) {
            byte[] legacy = prose.get(index).bytes();
            String utf8 = prose.get(prose.size() - 1 - index).text();

            assertThat(read(join(utf8.getBytes(UTF_8), legacy))).isEqualTo(utf8 + read(legacy));
        }
    }

    @Test
    void recordsMayEndAtAnotherSeparatorOrAtAFixedLength() {
        byte[] file = join("NAD+Müller~".getBytes(UTF_8), raw("NAD+Köhler1~"));

        assertThat(detect(file, List.of("~"), 0).mixed()).isTrue();
        assertThat(detect(file, List.of(), 12).mixed()).isTrue();
        assertThat(detect(file).mixed()).isFalse();
    }

    @Test
    void aFixedLengthThatSplitsCharactersLeavesUtf8AsItIs() {
        byte[] file = "Müller Jos日本\n".repeat(3000).getBytes(UTF_8);

        assertThat(detect(file, List.of(), 12)).isEqualTo(new Detection(UTF_8, 0, false, Basis.STRUCTURE));
    }

    @ParameterizedTest
    @CsvSource({
        "GBK, 女, 今天早晨因为大雾",
        "GBK, 平台, 今天早晨因为大雾",
        "EUC-KR, 표, 회의는 아침에 시작합니다",
        "Shift_JIS, ﾃｽ, 会議は朝から始めます。",
        "windows-1251, Ні, Сьогодні вранці був густий туман",
        "KOI8-R, её, Привет большой мир",
        "TIS-620, ลง, เช้านี้มีหมอกหนามาก",
        "windows-1252, groß“, Er sagte „das Haus wäre schön"
    })
    void aLineThatIsUtf8ByChanceIsLegacy(String charset, String byChance, String other) {
        assertThat(Utf8Counts.of(encode(byChance, charset)).wellFormed()).isTrue();

        for (String text : List.of(other + "\n" + byChance + "\n", (byChance + "\n" + other + "\n").repeat(3000))) {
            assertThat(read(encode(text, charset))).isEqualTo(text);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"größer", "Příliš", "Привет", "日本語", "5 €", "ok 😀", "Việt"})
    void cutCharactersAreDamagedUtf8(String word) {
        byte[] line = (word + "\n").getBytes(UTF_8);
        for (int at = 1; at < line.length; at++) {
            if ((line[at] & 0xC0) == 0x80) {
                byte[] start = Arrays.copyOf(line, at);
                byte[] rest = Arrays.copyOfRange(line, at, line.length);
                for (byte[] file : List.of(
                        join(line, line, start),
                        join(start, raw("\n"), line, line),
                        join(line, line, start, raw("\n"), rest),
                        join(rest, line, line))) {
                    assertThat(detect(file).encoding()).as("cut at %d", at).hasToString("UTF-8");
                }
            }
        }
    }

    @Test
    void aLongLineIsJudgedAsAWhole() {
        byte[] line = join("größer ".repeat(9).getBytes(UTF_8), raw("plain ".repeat(9000) + "Köhler\n"));

        assertThat(detect(join("Müller\n".getBytes(UTF_8), line)).encoding()).hasToString("UTF-8");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 30_000})
    void anEmojiThatIsWrittenAsTwoSurrogatesIsDamageInUtf8(int linesBefore) {
        byte[] before = ("plain\n" + "Grüße\n".repeat(linesBefore)).getBytes(UTF_8);
        Detection detection = detect(join(before, encode("see you 😊\n", "CESU-8")));

        assertThat(detection.encoding()).hasToString("UTF-8");
        assertThat(detection.findings()).containsExactly(Finding.notUtf8(before.length));
    }

    @Test
    void iso2022AmongOtherTextIsWarnedOf() {
        byte[] utf8 = "Müller\n".getBytes(UTF_8);
        byte[] japanese = encode("起動しました\n", "ISO-2022-JP");

        assertThat(detect(join(utf8, japanese)).findings()).containsExactly(Finding.iso2022Escapes(UTF_8, 8));
        assertThat(detect(join(japanese, utf8)).findings()).containsExactly(Finding.iso2022Escapes(UTF_8, 0));
        assertThat(detect(japanese).findings()).isEmpty();
        assertThat(detect(join(utf8, raw("\033$B\001Total\033(U\n"))).findings())
                .noneMatch(finding -> finding.warning().message().contains("ISO-2022"));
    }

    @Test
    void candidatesLimitTheLegacyCharset() {
        Charset baltic = Charset.forName("windows-1257");
        CharsetChoice choice = new CharsetChoice(null, List.of(baltic), CharsetChoice.AUTO.fallback());

        assertThat(detect(join("Müller\n".getBytes(UTF_8), raw("Köhler\n")), choice, false)
                        .encoding())
                .hasToString("UTF-8+windows-1257");
    }
}
