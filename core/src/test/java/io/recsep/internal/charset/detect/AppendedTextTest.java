package io.recsep.internal.charset.detect;

import static io.recsep.internal.charset.detect.Detections.encode;
import static io.recsep.internal.charset.detect.Detections.join;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.internal.charset.Encoding;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A log that another program appends to in another charset is noticed from its new bytes. */
class AppendedTextTest {
    @ParameterizedTest
    @CsvSource({
        "UTF-8, Köhler, windows-1252, UTF-8+windows-1252",
        "UTF-8, café, windows-1252, UTF-8+windows-1252",
        "UTF-8, Köhler, UTF-8, UTF-8",
        "windows-1252, José, UTF-8, UTF-8+windows-1252",
        "windows-1252, 5 €, UTF-8, UTF-8+windows-1252",
        "windows-1252, groß“, windows-1252, windows-1252",
        "windows-1251, Москва, UTF-8, UTF-8+windows-1251",
        "windows-1251, Ні, windows-1251, windows-1251",
        "GB18030, 今天早晨, UTF-8, UTF-8+GB18030",
        "GB18030, 系统, GB18030, GB18030",
        "TIS-620, ลง, TIS-620, TIS-620"
    })
    void aLineMakesTheLogMixedUnlessItIsUtf8ByChance(String own, String line, String charset, String expected) {
        AppendedText text = appended(encode("plain\n", own), encode(line + "\n", charset));

        assertThat(text.encoding(encoding(own), CharsetChoice.AUTO)).hasToString(expected);
    }

    @Test
    void aCutCharacterLeavesUtf8AsItIs() {
        byte[] cut = join(Arrays.copyOf(encode("Grüß", "UTF-8"), 5), encode("\n", "UTF-8"));

        assertThat(appended(new byte[0], cut).encoding(Encoding.utf8(), CharsetChoice.AUTO))
                .hasToString("UTF-8");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, UTF-16LE", "UTF-8, UTF-32BE", "UTF-16LE, UTF-8", "UTF-16BE, UTF-16LE", "UTF-32LE, UTF-8"})
    void aJoinIsFoundAtItsIndex(String own, String other) {
        byte[] sent = encode("sent line\n".repeat(50), own);
        byte[] same = encode("晚上 new line\n", own);
        byte[] joined = encode("other line\n", other);

        for (boolean endsFile : new boolean[] {false, true}) {
            assertThat(appended(sent, same).join(encoding(own), endsFile)).isEmpty();
            assertThat(appended(sent, join(same, joined)).join(encoding(own), endsFile))
                    .hasValue(new AppendedText.OtherText(sent.length + same.length, true));
        }
    }

    @Test
    void aLineThatIsNotFinishedCastsNoDoubt() {
        AppendedText text = appended(encode("山田太郎 がログイン\n", "UTF-16LE"), encode("ﾄｳｷｮｳ\n上", "UTF-16LE"));

        assertThat(text.join(encoding("UTF-16LE"), false)).isEmpty();
    }

    private static AppendedText appended(byte[] sent, byte[] added) {
        return new AppendedText(join(sent, added), sent.length, sent.length + added.length);
    }

    private static Encoding encoding(String charset) {
        return Encoding.of(Charset.forName(charset));
    }
}
