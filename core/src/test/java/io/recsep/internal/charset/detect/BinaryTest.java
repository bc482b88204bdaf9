package io.recsep.internal.charset.detect;

import static io.recsep.internal.charset.detect.Detections.detect;
import static io.recsep.internal.charset.detect.Detections.encode;
import static io.recsep.internal.charset.detect.Detections.join;
import static io.recsep.internal.charset.detect.Detections.raw;
import static io.recsep.internal.charset.detect.Detections.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Binary files are told from text, so that they are never converted (guarantee "Only that"). */
class BinaryTest {
    @ParameterizedTest(name = "{index}")
    @ValueSource(
            strings = {
                "",
                "\033[1mbold\033[0m\n",
                "spin |\b/\b-\b\007\n\fpage two\n\032",
                "8=FIX.4.2\0019=12\00135=0\00110=123\001",
                "1\001ann\002bob\003x\001\001\n",
                "ISA\03500\035\035\037\034GS\036",
                "ISA*00\025GS*PO\025ST*850\025",
                "\013MSH|^~\\&|LAB\r\034\r",
                "þid þ\024þcaféþ\r\n",
                "BMW,Munich\n",
                "MZ,Mozambique\n",
                "ID3 tags explained\n",
                "GIF89a is a format\n",
                "PK,Pakistan\n",
                "%PDF is how they start\n",
                "\n%PDF-1.4 is how they start\n",
                "if (head.startsWith(\"%PDF-1.4\")) {\n",
                "Subject: broken file\n\nIts first line is\n%PDF-1.7\nand then it stops.\n",
                "pdf = b\"\"\"%PDF-1.4\n1 0 obj\n<<>>\nendobj\n%%EOF\n\"\"\"\nprint(pdf)\n"
            })
    void textMayHoldControlsAndStartLikeAMagicNumber(String text) {
        assertThat(detect(raw(text)).binary()).isFalse();
        assertThat(read(text.getBytes(UTF_8))).isEqualTo(text);
    }

    @ParameterizedTest(name = "{index}")
    @ValueSource(
            strings = {
                "%PDF-1.4\n1 0 obj\n<< /Type /Catalog >>\nendobj\n",
                "\357\273\277%PDF-1.4\r\n1 0 obj\r\n<<>>\r\nendobj\r\n%%EOF\r\n",
                "\r\n \t\r\n%PDF-2.0\r\n",
                "<b>Warning</b>: line 3<br />%PDF-1.4\n1 0 obj\n<<>>\nendobj\n%%EOF\n",
                "HTTP/1.1 200 OK\r\n\r\n%PDF-1.7\r%\342\343\317\323\r\n1 0 obj\n%%EOF\n</html>",
                "\357\273\277\n\211PNG\r\n\032\nabc",
                "# v2 git bundle\nabc refs/heads/main\n",
                "\211PNG\r\n\032\nabc",
                "PK\003\004abc\r\n",
                "\037\213\010abc",
                "BZh91AY&SYabc",
                "P5\n2 2\n255\n\310\311\312\313"
            })
    void aMagicNumberMeansBinaryWhateverTheSettings(String start) {
        assertThat(detect(raw(start)).binary()).isTrue();
        assertThat(detect(raw(start), CharsetChoice.of(UTF_8), true).binary()).isTrue();
    }

    @ParameterizedTest(name = "{index}")
    @ValueSource(
            strings = {
                "\0\0\0\0\0\0\0\0",
                "\0\1\2\3",
                "\1\2\3\4\5\6",
                "one\0two\0",
                "one\n\0two\n\0",
                "a,b\0c,d\0",
                "text\0with a NUL\r\n",
                "GIF89a\1\0\1\0\200\0\0",
                "MZ\220\0\3\0\0\0\4\0\0\0"
            })
    void controlsMeanBinaryUnlessTheyAreData(String content) {
        assertThat(detect(raw(content)).binary()).isTrue();
        assertThat(detect(raw(content), CharsetChoice.of(UTF_8), false).binary())
                .isTrue();
        assertThat(detect(raw(content), CharsetChoice.AUTO, true).binary()).isFalse();
    }

    @ParameterizedTest(name = "{index}")
    @ValueSource(
            strings = {
                "1\tAda\t\0\r\n2\tBob\tx\r\n",
                "\0\tAda\n\0\tBob\n",
                "1\t\0",
                "\0\t\0\r\n",
                "1\t\0\t\0\t\0\t\0\t\0\t\0\t\0\t\0\n",
                "\0\t\0\t\0\t\0\t\0\t\0\t\0\t\0\t\0\t\0\t7\r\n",
                "Köhler\t\t\0\tMüller\r\n",
                "Ada\r\n\0\r\nBob\r\n"
            })
    void aNulThatIsAWholeCellIsText(String rows) {
        for (String delimiter : List.of("\t", ",", "|", "@@", "#")) {
            for (int count : rows.endsWith("\n") ? List.of(1, 3000) : List.of(1)) {
                String text = rows.replace("\t", delimiter).repeat(count);
                for (byte[] file : List.of(
                        raw(text),
                        text.getBytes(UTF_8),
                        encode(text, "UTF-16LE"),
                        encode(text, "UTF-16BE"),
                        encode("\uFEFF" + text, "UTF-16LE"))) {
                    assertThat(read(file)).isEqualTo(text);
                    assertThat(detect(file).doubts()).isEmpty();
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"上ソルビア語\n上ソルビア語\n", "エイリアスのネストが深すぎます\n不明なオプション"})
    void theLineFeedsOfUtf16AreNoCells(String text) {
        assertThat(read(encode(text, "UTF-16LE"))).isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\0", "\0\0\0\0\0\0"})
    void oneAccidentDoesNotMakeASmallLogBinary(String nuls) {
        String log = "10:00:01 service started\n10:00:02 user Köhler" + nuls + " logged in\n10:00:03 service stopped\n";

        assertThat(read(log.getBytes(UTF_8))).isEqualTo(log);
        assertThat(read(raw(log))).isEqualTo(log);
        assertThat(read(raw(log + log))).isNull();
        assertThat(read(raw(log + "\2"))).isNull();
    }

    @Test
    void randomBytesAreBinary() {
        Random random = new Random(1);
        for (int length = 200; length < 20_000; length += 99) {
            byte[] noise = new byte[length];
            random.nextBytes(noise);
            assertThat(detect(noise).binary()).as("%d bytes", length).isTrue();
        }
    }

    @Test
    void arraysOfNumbersAreNotWideUnicode() {
        ByteBuffer shorts = ByteBuffer.allocate(8000);
        ByteBuffer ints = ByteBuffer.allocate(16_000);
        for (int i = 0; i < 4000; i++) {
            shorts.putShort((short) (3000 * Math.sin(i / 9.0)));
            ints.putInt(i % 200);
        }

        assertThat(detect(shorts.array()).binary()).isTrue();
        assertThat(detect(ints.array()).binary()).isTrue();
    }

    @Test
    void aScriptWithABinaryPayloadIsBinary() {
        byte[] payload = new byte[5000];
        new Random(2).nextBytes(payload);

        assertThat(detect(join(raw("echo unpacking\n".repeat(2000)), payload)).binary())
                .isTrue();
    }

    @Test
    void aLogWithAHoleFromACrashIsText() {
        byte[] lines = raw("service started\n".repeat(200));

        assertThat(detect(join(lines, new byte[512], lines)).binary()).isFalse();
    }
}
