package io.recsep.internal.charset.detect;

import static io.recsep.internal.charset.detect.Detections.detect;
import static io.recsep.internal.charset.detect.Detections.encode;
import static io.recsep.internal.charset.detect.Detections.join;
import static io.recsep.internal.charset.detect.Detections.raw;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.Warning;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** UTF-16 that is joined to other text is text, and is reported rather than converted (guarantee "Only that"). */
class JoinedUtf16Test {
    private static final List<String> BOMS = List.of("", "\uFEFF");
    private static final List<String> ENDINGS = List.of("\r\n", "\n");
    private static final int[] COUNTS = {1, 2, 3001};

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
    void eitherMayComeFirstAtAnyPosition(String charset) {
        for (String ending : ENDINGS) {
            for (String bom : BOMS) {
                for (String line : List.of("the build started", "the build is done")) {
                    for (int narrowCount : COUNTS) {
                        for (int wideCount : COUNTS) {
                            byte[] narrow = raw((line + (line.endsWith("e") ? "." : "") + ending).repeat(narrowCount));
                            byte[] wide = encode(bom + ("step 1" + ending).repeat(wideCount), charset);

                            assertJoined("UTF-8", narrow, wide);
                            assertJoined(charset, wide, narrow);
                        }
                    }
                }
            }
        }
    }

    @Test
    void theJoinMayLieAnywhereAroundTheEndOfTheHeadOrOfABlock() {
        for (int end : new int[] {8192, 16_384}) {
            for (int length = end - 24; length < end + 6; length++) {
                byte[] narrow = raw("plain\r\n".repeat(length / 7 - 1) + "x".repeat(length % 7 + 5) + "\r\n");
                byte[] wide = encode("w".repeat(length / 2 % 8) + "plain!\r\n".repeat(length / 16), "UTF-16LE");

                assertJoined("UTF-8", narrow, encode("step 1\r\nstep 2\r\n", "UTF-16LE"));
                assertJoined("UTF-16LE", wide, raw("all done\r\n"));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\u0A0D", "\u0A00", "\u0D0A", "\u0D00\u0A00", "\u0D0A\u0A0D"})
    void charactersInMidLineWithTheBytesOfABreakAreNoJoin(String odd) {
        for (String charset : List.of("UTF-16LE", "UTF-16BE")) {
            for (String rest : List.of(" more\r\nlast\r\n", "\n")) {
                assertThat(detect(encode("\uFEFFfirst\r\nsecond " + odd + rest, charset))
                                .unconvertible())
                        .as(charset)
                        .isNull();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ok\r\n", "x\r\n", "\r\n", "done \r\n", "Größe\r\n", "no final line break"})
    void aShortEchoIsFound(String appended) {
        assertJoined("UTF-16LE", encode("\uFEFFfirst\r\n", "UTF-16LE"), raw(appended));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\uFEFF1\r\n", "\r\n", "Привет\r\n", "Привет\n", "\uFEFF完了\r\n", "no final line break"})
    void shortOrNonLatinUtf16IsFound(String appended) {
        assertJoined("UTF-8", raw("first line\r\n"), encode(appended, "UTF-16LE"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
    void linesThatAreShortOrInACodePageAreFound(String charset) {
        byte[] wide = encode("\uFEFFthe first step\nthe second step\n", charset);
        for (String lines : List.of("done.\r\nOK\r\n", "---\r\nOK\r\n", "42,Ann\nOK\n", "OK\nOK\n")) {
            assertJoined(charset, wide, raw(lines));
            assertJoined("UTF-8", raw(lines), wide);
        }
        assertJoined(charset, wide, encode("Таймер истек\nНет ключа\n", "windows-1251"));
        assertJoined(charset, wide, encode("チケットを作成できません\n", "Shift_JIS"));
        assertJoined("UTF-8", raw("done.\nOK\n"), encode("the first step\n", charset));
        assertJoined("UTF-8", raw("plain\n".repeat(3000)), encode("\uFEFFਪੰਜਾਬੀ ਭਾਸ਼ਾ\n", charset));
    }

    @ParameterizedTest
    @ValueSource(strings = {"да\n", "完了\n", "확인\n", "はい\n", "ναι\n", "ใช่\n", "हाँ\n", "نعم\n", "ok\n"})
    void oneWordWithNoBomIsRefusedOrWarnedOfInEitherPlace(String word) {
        for (String charset : List.of("UTF-16LE", "UTF-16BE")) {
            for (int count : COUNTS) {
                byte[] narrow = raw("the build started\n".repeat(count));

                for (byte[] file : List.of(join(narrow, encode(word, charset)), join(encode(word, charset), narrow))) {
                    assertThat(detect(file))
                            .as("%s and %d lines", charset, count)
                            .matches(found -> found.binary() || !found.doubts().isEmpty());
                }
            }
        }
    }

    @Test
    void aLastWordNeedsNoEnding() {
        assertJoined("UTF-8", raw("plain\n".repeat(3001)), encode("Привет", "UTF-16LE"));
        assertJoined("UTF-8", raw("plain\n".repeat(3001)), encode("\uFEFF完了", "UTF-16LE"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-32LE", "UTF-32BE"})
    void utf32MayBeJoinedToo(String charset) {
        for (String text : List.of("step 1\n", "\uFEFFstep 1\r\n", "完了\n")) {
            for (int count : COUNTS) {
                byte[] narrow = raw("the build started\n".repeat(count));

                assertJoined("UTF-8", narrow, encode(text, charset));
                assertJoined(charset, encode("step 0\n".repeat(count), charset), narrow);
                assertJoined(
                        "UTF-16LE", encode("\uFEFF" + "step 0\n".repeat(count), "UTF-16LE"), encode(text, charset));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void theHeadMayEndInsideAUnitOfTheSecondPart(String charset) {
        for (String first : List.of("started\n", "started.\n", "started..\n", "started...\n")) {
            assertJoined("UTF-8", raw(first), encode("step 1\n".repeat(1000), charset));
        }
    }

    /** In UTF-16BE, the bytes of {@code 0} and a line feed are 《. */
    @Test
    void aLastLineThatIsTextInBothReadingsIsWarnedOf() {
        Detection detection = detect(join(encode("\uFEFFexit code\n", "UTF-16BE"), raw("0\n")));

        assertThat(detection.unconvertible()).isNull();
        assertThat(detection.doubts()).singleElement().satisfies(doubt -> {
            assertThat(doubt.kind()).isEqualTo(Warning.Kind.POSSIBLY_DATA);
            assertThat(doubt.message()).contains("from byte 22 on may be 8-bit text");
        });
    }

    @Test
    void aFirstLineThatMakesOrdinaryUtf16IsReadSo() {
        byte[] file = join(raw("0\n"), encode("红楼梦》\n", "UTF-16BE"));

        assertThat(Detections.read(file)).isEqualTo("《红楼梦》\n");
        assertThat(detect(file).doubts()).isEmpty();
    }

    @Test
    void samplesAreFoundAfterEachOther() throws IOException {
        List<Specimen> all = Specimen.all();
        Random random = new Random(1);
        for (int round = 0; round < 150; round++) {
            byte[] narrow = join(all.get(random.nextInt(all.size())).bytes(), raw("\n"));
            String text = all.get(random.nextInt(all.size())).text().substring(0, 3 + random.nextInt(6)) + "\n";
            byte[] wide = encode(text, random.nextBoolean() ? "UTF-16LE" : "UTF-16BE");

            assertThat(detect(join(narrow, wide)).unconvertible()).as(text).contains("at byte " + narrow.length + ",");
            assertThat(detect(join(wide, narrow)).unconvertible()).as(text).contains("at byte " + wide.length + ",");
        }
    }

    @ParameterizedTest(name = "{index}")
    @ValueSource(strings = {"%s\n\0", "%s\0\n", "\33!\0%s\35V\0\n", "%s\t\0\n\0\t"})
    void terminatorsCellsAndPrinterCodesAreNoJoin(String format) {
        StringBuilder text = new StringBuilder("plain\n".repeat(2000));
        for (String word : List.of("started", "ok", "done", "Größe", "Привет", "42", "stop")) {
            text.append(format.formatted(word));

            assertThat(detect(encode(text.toString(), "UTF-8")).doubts())
                    .as(word)
                    .isEmpty();
        }
    }

    @Test
    void theTextBeforeMayLackItsLastEndingOrBeInAnyCharset() {
        byte[] wide = encode("step 1\r\n", "UTF-16LE");

        assertJoined("UTF-8", raw("first\r\nsecond"), wide);
        assertJoined("UTF-8", "\uFEFFgrößer\r\n".getBytes(UTF_8), wide);
        assertJoined("windows-1252", raw("Köhler läuft\r\n"), wide);
        assertJoined("UTF-8", raw("first\r\n"), join(wide, raw("third\r\n"), wide));
        assertThat(detect(join(raw("first\r\n"), wide), CharsetChoice.of(UTF_8), false)
                        .unconvertible())
                .contains("at byte 7,");
    }

    @Test
    void twoByteOrdersMayBeJoined() {
        for (String bom : BOMS) {
            for (int count : COUNTS) {
                String text = bom + "one line\r\n".repeat(count);

                assertJoined("UTF-16LE", encode(text, "UTF-16LE"), encode(text, "UTF-16BE"));
                assertJoined("UTF-16BE", encode(text, "UTF-16BE"), encode(text, "UTF-16LE"));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
    void charactersWithTheBytesOfLineBreaksAreNoJoin(String charset) throws IOException {
        for (String text : List.of(
                "晚上",
                "韦西加诺\r\n婓伊托波\r\n瓦卡加\r\n",
                "中上\n上海\n《不上》\n",
                "ਪੰਜਾਬੀ ਭਾਸ਼ਾ\n…ਪ\n",
                "🙏🙏ગુજરાતી\n",
                "മലയാളം ഊര\nര\n",
                "═".repeat(40),
                "total\n" + "─".repeat(40),
                "thanks\n❤❤❤❤❤❤",
                "load\n██▃▃▁ ▃▁░░▃░█░██▂▁▂ ▁▃█░░░▂▁",
                "name\nﾔﾏﾀﾞ ﾀﾛｳ,ｽｽﾞｷ ｲﾁﾛｳ,ｻﾄｳ ﾊﾅｺ,ﾀﾅｶ ｼﾞﾛｳ",
                "a\n\uFEFFb\n")) {
            assertThat(detect(encode("\uFEFF" + text, charset)).doubts())
                    .as(text)
                    .isEmpty();
        }
        for (Specimen specimen : Specimen.all()) {
            assertThat(detect(encode(specimen.text(), charset)).doubts()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "report total\u200A—\u200A\r\nuser name\u200A…\r\nall done\u200A…”",
                " 45%|████▊          | 45/100\r\n 90%|█████████▊     | 90/100\r\n",
                "┌─────┬─────┐\n│ 1   ┊ 2.5 │\n╞═════╪═════╡\n└─────┴─────┘\n",
                "王堃\r\n李喆淼\r\n张珺玥\r\n陈伟\r\n刘婧\r\n"
            })
    void symbolsAndRareCharactersAreReadWithOrWithoutABom(String text) {
        for (String charset : List.of("UTF-16LE", "UTF-16BE")) {
            for (String bom : BOMS) {
                byte[] file = encode(bom + text.repeat(20), charset);

                assertThat(Detections.read(file)).as(charset).isEqualTo(text.repeat(20));
                assertThat(detect(file).doubts()).as(charset).isEmpty();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ગુજરાત ભારતનું રાજ્ય છે.\nરમેશ,સુરત,૧૨૩\nઊર્જા\n", "ਪੰਜਾਬ ਇੱਕ ਰਾਜ ਹੈ।\nਨਾਮ\tਸ਼ਹਿਰ\nਊਠ\n"})
    void scriptsWhoseEveryLetterHasTheByteOfALineFeedAreRead(String text) {
        for (String charset : List.of("UTF-16LE", "UTF-16BE")) {
            for (String saved :
                    List.of(text, "\ufeff" + text, text.replace("\n", "\r\n").repeat(200))) {
                assertThat(detect(encode(saved, charset)).findings()).isEmpty();
                assertThat(Detections.read(encode(saved, charset))).isEqualTo(saved.replace("\ufeff", ""));
            }
        }
    }

    /** A chart makes no words, and may hold code points that are unassigned. */
    @ParameterizedTest
    @ValueSource(ints = {0x900, 0xA00, 0xA80, 0xD00, 0x2300, 0x2500, 0x4E00})
    void aChartIsRead(int first) {
        for (String charset : List.of("UTF-16LE", "UTF-16BE")) {
            for (String ending : ENDINGS) {
                for (String blank : List.of("", " ", "\t")) {
                    StringBuilder chart = new StringBuilder("\ufeff");
                    for (int next = first; next < first + 256; next++) {
                        chart.append((char) next).append(next % 16 == 15 ? ending : blank);
                    }

                    assertThat(detect(encode(chart.toString(), charset)).doubts())
                            .as(charset)
                            .isEmpty();
                }
            }
        }
    }

    /** Most of them are rare, and in UTF-16BE one in 256 ends in the byte of a line feed. */
    @Test
    void randomChineseCharactersAreNotRefused() {
        Random random = new Random(1);
        for (String ending : ENDINGS) {
            StringBuilder text = new StringBuilder("\ufeff");
            for (int line = 0; line < 3000; line++) {
                random.ints(1 + random.nextInt(60), 0x4E00, 0xA000).forEach(text::appendCodePoint);
                text.append(ending);
            }

            assertThat(detect(encode(text.toString(), "UTF-16BE")).unconvertible())
                    .isNull();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8\n", "1,2,3\n", "Alt\n", "%s\r\n", "view %s\n"})
    void aShortLineOfAsciiThatIsValidUtf16IsWarnedOf(String line) {
        for (String charset : List.of("UTF-16LE", "UTF-16BE")) {
            byte[] wide = encode("the build started\n".repeat(20), charset);

            assertThat(detect(join(wide, raw(line), wide)).doubts()).as(charset).isNotEmpty();
            assertThat(detect(join(raw(line), wide)).doubts()).as(charset).isNotEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void aFileThatEndsInsideAUnitIsWarnedOfOnceItHasEnded(String charset) {
        byte[] file = encode("\ufeffthe first line\nthe last", charset);
        CharsetDetector detector = new CharsetDetector(CharsetChoice.AUTO, false);
        detector.accept(file, 0, file.length - 1);
        assertThat(detector.result().doubts()).isEmpty();

        detector.end();

        assertThat(detector.result().findings()).containsExactly(Finding.cutUnit(Charset.forName(charset)));
    }

    @ParameterizedTest(name = "{index}")
    @ValueSource(
            strings = {"Б\rА\rД\rД\rЕ\rГ\rГ\rГ\r", "1\n0\n1\n0\n0\n0\n0\n0\n0\n0\n\0000", "x\1y\1a\1c\1y\1y\1y\1a"})
    void singleCharactersAreReadOrWarnedOf(String cells) {
        byte[] file = encode(cells, "windows-1251");

        assertThat(detect(file)).matches(found -> !found.doubts().isEmpty() || cells.equals(Detections.read(file)));
    }

    @Test
    void aWordWithAnApostropheNeedsNoBomAndNoEnding() {
        assertThat(Detections.read(encode("сім’я", "UTF-16BE"))).isEqualTo("сім’я");
    }

    @ParameterizedTest
    @ValueSource(strings = {"year\r\n2001\r\n૨૦૦૦", "Time of day\r\nਸਵੇਰ"})
    void aLastWordWhoseBytesAreAlsoLinesIsNotRefused(String text) {
        byte[] file = encode("\ufeff" + text, "UTF-16LE");

        assertThat(detect(file).unconvertible()).isNull();
        assertThat(Detections.read(file)).isEqualTo(text);
    }

    @Test
    void legacyLinesOfRareWordsAreRefusedInMidFile() {
        byte[] wide = encode("the build started\n".repeat(20), "UTF-16LE");
        byte[] lines = encode("Sony ARW raw 画像\nSony SR2 raw 画像\n", "Shift_JIS");

        assertThat(detect(join(wide, lines, wide)).unconvertible()).contains("at byte " + wide.length + ",");
    }

    /** Each has a NUL between bytes that could be a table's delimiters, or costs no more as legacy text. */
    @ParameterizedTest
    @CsvSource({
        "UTF-8, Ленстер, UTF-16BE",
        "UTF-8, สกลนคร, UTF-16BE",
        "Shift_JIS, メモリを使い果たしました, UTF-16LE",
        "Big5, 沒有正在進行的揀選, UTF-16LE",
        "GBK, 雅库特语, UTF-16LE",
        "UTF-16BE, 'Ο λογαριασμός λήγει\t\t\t\t\t\t: ', windows-1253",
        "UTF-16LE, '\n\t有效性：\n', GBK"
    })
    void oneLineBeforeABlankLineIsNotMissed(String own, String line, String other) {
        byte[] before = encode("the build started\n".repeat(20), own);
        byte[] after = encode("\n\t\tthe build is done\n", own);

        assertThat(detect(join(before, encode(line + "\n", other), after)).doubts())
                .anyMatch(doubt -> doubt.message().contains("byte " + before.length)
                        && doubt.message().contains("UTF-16"));
    }

    @Test
    void aBomSettlesADoubtAboutTheFirstWord() {
        assertThat(detect(encode("\uFEFFਲੇਟ", "UTF-16LE")).doubts()).isEmpty();
        assertJoined("UTF-16LE", encode("\uFEFF", "UTF-16LE"), raw("echoed to an empty file\r\n"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void textThatGoesOnAfterACutUnitIsRefused(String charset) {
        for (String line : List.of("the build started\r\n", "Сервер запущен\r\n", "服务器已经启动\r\n")) {
            byte[] log = encode(line.repeat(2000), charset);

            assertThat(detect(join(Arrays.copyOf(log, log.length - 1), log)).unconvertible())
                    .as(line)
                    .contains("it starts as " + charset);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 511, 40_000})
    void aRunOfNulsFromACrashIsNoJoin(int length) {
        for (int count : new int[] {200, 2000}) {
            byte[] lines = raw("service started\r\n".repeat(count));
            Detection detection = detect(join(lines, new byte[length], lines));

            assertThat(detection.binary()).isFalse();
            assertThat(detection.doubts()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"0,", "0.0,", "-=", "> ", "é😀", "哈哈 ", "1\t0\t7\tA\t", "zPge61FdxFiQDgLcAGG0js/c"})
    void aPatternOrACodeIsNoJoin(String cells) {
        String rows = "plain\n".repeat(2000) + (cells.repeat(60) + "\n").repeat(3);
        for (String text : List.of(rows + "\0", rows + "\0".repeat(40) + rows, rows + cells.repeat(60))) {
            for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
                assertThat(detect(encode(text, charset)).doubts()).as(charset).isEmpty();
            }
        }
    }

    @Test
    void aBinaryFileWithStringsOfBothKindsStaysBinary() {
        byte[] noise = new byte[3000];
        new Random(1).nextBytes(noise);
        byte[] wide = encode("Product name\r\n", "UTF-16LE");

        assertThat(detect(join(raw("HEADER\n"), wide, noise)).binary()).isTrue();
        assertThat(detect(join(raw("echo unpacking\n".repeat(2000)), noise, wide, noise))
                        .binary())
                .isTrue();
    }

    private static void assertJoined(String charset, byte[] first, byte[] second) {
        Detection detection = detect(join(first, second));
        String parts = "%s of %d bytes, then %d".formatted(charset, first.length, second.length);

        assertThat(detection.binary()).as(parts).isFalse();
        assertThat(detection.charset()).as(parts).hasToString(charset);
        assertThat(detection.unconvertible()).as(parts).contains("at byte " + first.length + ",", "split it there");
        assertThat(detection.doubts()).extracting(Warning::kind).containsExactly(Warning.Kind.MIXED_CHARSETS);
    }
}
