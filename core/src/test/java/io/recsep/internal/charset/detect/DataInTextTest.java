package io.recsep.internal.charset.detect;

import static io.recsep.internal.charset.detect.Detections.detect;
import static io.recsep.internal.charset.detect.Detections.encode;
import static io.recsep.internal.charset.detect.Detections.join;
import static io.recsep.internal.charset.detect.Detections.raw;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.Warning;
import io.recsep.internal.charset.detect.Detection.Basis;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Binary data inside text is never converted unsaid (guarantee Loud). */
class DataInTextTest {
    @ParameterizedTest
    @CsvSource({"Miller,400", "Müller,400", "Müller,9000"})
    void aDumpWithABlobIsUtf8OrAWeakGuess(String name, int rows) {
        byte[] text =
                ("INSERT INTO t VALUES (1,'" + name + "');\n").repeat(rows).getBytes(UTF_8);
        Random random = new Random(1);
        for (int length = 32; length < 300; length += 12) {
            byte[] blob = new byte[length];
            random.nextBytes(blob);
            Detection detection = detect(join(text, raw("INSERT INTO t VALUES (2,'"), blob, raw("');\n")));

            assertThat(detection.mixed()).isFalse();
            assertThat(detection)
                    .matches(found -> found.charset().equals(UTF_8)
                            || (name.equals("Miller") && found.basis() == Basis.WEAK_GUESS));
            assertPossiblyData(detection);
        }
    }

    @Test
    void aBlobNeedsNoControlBytes() {
        byte[] blob = new byte[64];
        for (int at = 0; at < blob.length; at++) {
            blob[at] = (byte) (0x80 | at * 37);
        }

        assertPossiblyData(detect(join(raw("INSERT INTO t VALUES ('"), blob, raw("');\n"))));
        assertPossiblyData(detect(raw("INSERT INTO t VALUES ('\211PNG\r\n\032\n');\n")));
        assertPossiblyData(detect(raw("INSERT INTO t VALUES ('\211\253\315\357\r\223\372');\n")));
        assertPossiblyData(detect(raw("INSERT INTO t VALUES (_binary '\351a\r\344');\n")));
    }

    /** The first is also ﾎﾘﾘｷﾋﾑﾅﾙﾎ in Shift_JIS. */
    @ParameterizedTest(name = "{index}")
    @ValueSource(
            strings = {"\316\330\330\267\313\321\305\331\316", "\333\265\327\304\323\313\276\267", "\226\2\70\327"})
    void aBlobThatPassesForAWordIsWarnedOf(String blob) {
        for (String name : List.of("Miller", "Müller")) {
            for (String end : List.of("');\n", "',5);\n")) {
                byte[] text = ("INSERT INTO t VALUES (1,'" + name + "');\n")
                        .repeat(30)
                        .getBytes(UTF_8);
                Detection detection = detect(join(text, raw("INSERT INTO t VALUES (2,'" + blob + end)));

                assertPossiblyData(detection);
                assertThat(detection)
                        .matches(found -> found.charset().equals(UTF_8) || found.basis() == Basis.WEAK_GUESS);
            }
        }
    }

    @Test
    void aBlobThatSpellsAWordIsThatWord() {
        byte[] blob = {(byte) 0xB1, (byte) 0xB1, (byte) 0xBE, (byte) 0xA9, (byte) 0xCA, (byte) 0xD0};

        assertThat(Detections.read(join(raw("INSERT INTO t VALUES ('"), blob, raw("');\n"))))
                .contains("'北京市'");
    }

    @ParameterizedTest
    @CsvSource({"windows-1252, Köhler", "Shift_JIS, 山田太郎 ﾔﾏﾀﾞ", "windows-1251, Привет"})
    void aWordInADumpIsNoBlob(String charset, String word) {
        String dump = "INSERT INTO t VALUES (1,'" + word + "',5);\n";

        assertThat(Detections.read(encode(dump, charset))).isEqualTo(dump);
        assertThat(detect(encode(dump, charset)).doubts()).isEmpty();
    }

    @Test
    void aBlobIsFoundUnderADeclaredCharset() {
        byte[] file = raw("plain\n".repeat(9000) + "'\211PNG\r\n\032\n\4\21\377'\n");
        Detection detection = detect(file, CharsetChoice.of(CharsetChoice.AUTO.fallback()), false);

        assertPossiblyData(detection);
        assertThat(detection.charsetUnchangeable()).contains("raw binary data near byte 54010");
    }

    @ParameterizedTest
    @ValueSource(strings = {"IBM037", "US-ASCII"})
    void fieldsInFixedRecordsForbidAChangeOfCharset(String charset) {
        byte[] name = encode("SMITH JOHN      ", charset);
        for (String field : List.of("\0\0\22\64", "\0\0\0\14", "\22\64\126\174", "\1\0\0\0", "\0\1\43\115")) {
            byte[] record = join(name, raw(field));
            byte[] textOnly = encode("SMITH JOHN      1234".repeat(2000), charset);
            for (byte[] file : List.of(join(record, record, record), join(textOnly, name, raw("\0\0\22\64")))) {
                Detection detection = detect(file, List.of(), record.length);

                assertThat(detection.binary()).isFalse();
                assertPossiblyData(detection);
                assertThat(detection.charsetUnchangeable()).contains("packed decimal or binary fields");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"IBM037", "windows-1252"})
    void fixedRecordsOfTextMayHavePaddingAndDelimiters(String charset) {
        for (String record :
                List.of("KÖHLER JOHN     ", "SMITH JOHN  \0\0\0\0", "\fPAGE 1\tTOTAL \r\n", "ST 850\035BEG 001\034 ")) {
            assertThat(detect(encode(record.repeat(50), charset), List.of(), 16).doubts())
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"IBM037", "windows-1252"})
    void aStrayControlIsNoField(String charset) {
        byte[] records = encode("SMITH JOHN      ".repeat(5), charset);
        for (byte[] file : List.of(
                join(records, raw("\32")),
                join(records, encode("SMITH\23JOHN      ", charset), records),
                encode("\fPAGE HEADER\0\0\0\0".repeat(5), charset))) {
            assertThat(detect(file, List.of(), 16).doubts()).isEmpty();
        }
    }

    @ParameterizedTest(name = "{index}")
    @CsvSource({
        "windows-1252, 'x\33@\35!\21Vielen Dank für Ihren Einkauf'",
        "windows-1251, 'x\21\23Данные успешно проверены'",
        "Shift_JIS, 'x\30\31アーカイブラベルが一致しません'",
        "TIS-620, 'x\33@\35!\21ไม่พบแผ่น\35V\1'",
        "Big5, 'x\33!\20\35B\1荷蘭語 (標準)\24\22'",
        "windows-1251, 'x\21\23Фльоутсдал\24\22'",
        "IBM437, '╔════════╗ ║ \20Menü\21 ║ ╚════════╝'"
    })
    void controlsOfAPrinterOrATerminalAreNoBlob(String charset, String line) {
        String text = "Some plain words come first.\n".repeat(20) + line + "\n";

        assertThat(detect(encode(text, charset)).charsetUnchangeable()).isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"WARC/1.0\r\nContent-Length: 3\r\n\r\na\r\n", "SVN-fs-dump-format-version: 2\n\n"})
    void textThatCountsItsOwnBytesIsWarnedOf(String content) {
        assertPossiblyData(detect(raw(content)));
    }

    private static void assertPossiblyData(Detection detection) {
        assertThat(detection.doubts()).extracting(Warning::kind).containsExactly(Warning.Kind.POSSIBLY_DATA);
        assertThat(detection.unconvertible()).isNull();
    }
}
