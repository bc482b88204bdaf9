package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The searches that take eight bytes a step agree with plain ones. */
class BlockTest {
    private static final int[] EDGES = {0, 0x0F, 0x10, 0x1B, 0x1F, 0x20, 0x7F, 0x80, 0xBF, 0xC2, 0xDF, 0xE1, 0xEF, 0xF1
    };

    @Test
    void fewOddBytesAreSeenAnywhereInAscii() {
        Random random = new Random(1);
        for (int round = 0; round < 30_000; round++) {
            byte[] bytes = new byte[1030];
            Arrays.fill(bytes, (byte) 'a');
            int start = random.nextInt(bytes.length);
            int end = Math.min(bytes.length, start + 1 + random.nextInt(4));
            int nonAscii = bytes.length;
            int control = bytes.length;
            boolean plain = true;
            for (int at = end - 1; at >= start; at--) {
                int b = EDGES[random.nextInt(EDGES.length)];
                bytes[at] = (byte) b;
                nonAscii = b >= 0x80 ? at : nonAscii;
                control = b >= 0x10 && b < 0x20 ? at : control;
                plain &= b > 0 && b < 0x80 && b != 0x1B;
            }
            Block block = new Block(bytes, bytes.length, 0, true);

            assertThat(block.isUtf8(0, bytes.length))
                    .isEqualTo(Arrays.equals(new String(bytes, UTF_8).getBytes(UTF_8), bytes));
            assertThat(block.indexOfNonAscii(0, bytes.length)).isEqualTo(nonAscii);
            assertThat(block.indexOfUpperControl(0)).isEqualTo(control);
            assertThat(block.isPlain()).isEqualTo(plain);
        }
    }

    @Test
    void everyStartOfACharacterIsJudgedAsTheJdkJudgesIt() {
        for (int start = 0xC000; start <= 0xFFFF; start++) {
            byte[] bytes = new byte[24];
            int at = start % 11;
            Arrays.fill(bytes, at, at + (start < 0xE000 ? 2 : start < 0xF000 ? 3 : 4), (byte) 0x80);
            bytes[at] = (byte) (start >> 8);
            bytes[at + 1] = (byte) start;

            assertThat(new Block(bytes, bytes.length, 0, true).isUtf8(0, bytes.length))
                    .as("%x", start)
                    .isEqualTo(Arrays.equals(new String(bytes, UTF_8).getBytes(UTF_8), bytes));
        }
    }
}
