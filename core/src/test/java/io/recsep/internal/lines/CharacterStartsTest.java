package io.recsep.internal.lines;

import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.internal.charset.Encoding;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CharacterStartsTest {
    @ParameterizedTest
    @CsvSource({"ISO-2022-JP, a¥日本", "x-ISO-2022-CN-CNS, a中乂文", "x-IBM930, A日本語", "Shift_JIS, a|ポ表"})
    void answersInAnyOrderAreThoseOfReadingFromTheStart(Charset charset, String characters) throws IOException {
        Random random = new Random(1);
        StringBuilder text = new StringBuilder();
        while (text.length() < 1000) {
            text.append(String.valueOf(characters.charAt(random.nextInt(4))).repeat(1 + random.nextInt(30)));
        }
        Encoding encoding = Encoding.of(charset);
        byte[] bytes = encoding.encode(text.toString());
        ScanWindow window = ScanWindow.of(bytes, encoding);

        for (int at : random.ints(1000, 1, bytes.length).toArray()) {
            assertThat(window.startsCharacter(at)).as("byte %d", at).isEqualTo(encoding.boundary(bytes, 0, at) == at);
        }
    }

    /** Reading them again for each quote would take quadratic time. The test spoils them, so that doing so shows. */
    @ParameterizedTest
    @CsvSource({"ISO-2022-JP", "x-IBM930"})
    void bytesThatHaveBeenPassedAreNotReadAgain(Charset charset) throws IOException {
        Encoding encoding = Encoding.of(charset);
        byte[] bytes = encoding.encode("日".repeat(500) + "A");
        ScanWindow window = ScanWindow.of(bytes, encoding);
        assertThat(window.startsCharacter(801)).isFalse();

        Arrays.fill(bytes, 0, 700, bytes[bytes.length - 1]);

        assertThat(window.startsCharacter(901)).isFalse();
        assertThat(window.startsCharacter(bytes.length - 1)).isTrue();
    }
}
