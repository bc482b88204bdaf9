package io.recsep.internal.charset.detect;

import static io.recsep.internal.charset.detect.Detections.detect;
import static io.recsep.internal.charset.detect.Detections.join;
import static io.recsep.internal.charset.detect.Detections.raw;
import static io.recsep.internal.charset.detect.Detections.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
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
                "%PDF is how they start\n"
            })
    void textMayHoldControlsAndStartLikeAMagicNumber(String text) {
        assertThat(detect(raw(text)).binary()).isFalse();
        assertThat(read(text.getBytes(UTF_8))).isEqualTo(text);
    }

    @ParameterizedTest(name = "{index}")
    @ValueSource(
            strings = {
                "%PDF-1.4\n1 0 obj\n<< /Type /Catalog >>\nendobj\n",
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
