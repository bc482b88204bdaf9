package io.recsep.internal.charset.detect;

import static io.recsep.internal.charset.detect.Detections.detect;
import static io.recsep.internal.charset.detect.Detections.encode;
import static io.recsep.internal.charset.detect.Detections.join;
import static io.recsep.internal.charset.detect.Detections.raw;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Judging a hint takes a thousand times as long as passing over its bytes, so a file with no join must have few. */
class JoinHintsTest {
    private static final String LOG = "the service has started\n".repeat(500);

    @ParameterizedTest(name = "{index}")
    @ValueSource(
            strings = {
                "see you 😊",
                "┊   ├── main",
                "42\t王蘊\t…上海",
                "one\u200A—\u200Atwo",
                "\0\tAnn\t\0\t\0",
                "a string's terminator\0",
                "padded\0\0",
                "17\tsome words\tY\t123\0",
                "a blank line\r\n\r\n\0next",
                "\33!\0total\35V\0"
            })
    void anOddityInEveryLineGivesFewHints(String line) {
        for (String charset : new String[] {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"}) {
            for (String ending : new String[] {"\n", "\r\n"}) {
                assertThat(hints((line + ending).repeat(1000), charset))
                        .as(charset)
                        .isLessThan(20);
            }
        }
    }

    @Test
    void aNulAfterTextBesideEmptyCellsIsNoJoin() {
        String rows = "a longer value \0\tAnn\t\0\t\0\n".repeat(50);

        assertThat(detect(raw(LOG + rows + "Y \0\tAnn\t\0\t\0\n".repeat(2) + rows))
                        .doubts())
                .isEmpty();
    }

    @Test
    void asciiAtTheEndOfUtf16IsNoHint() {
        assertThat(hints("no final ending", "UTF-16LE")).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void aJoinIsStillFoundAfterManyOddities(String charset) {
        byte[] narrow = raw(LOG + "a string's terminator\0\n".repeat(100) + LOG);
        byte[] wide = encode(LOG + "┊ Ann\t\0\n".repeat(100) + LOG, charset);

        assertThat(detect(join(narrow, encode("ok\n", charset), raw(LOG))).unconvertible())
                .contains("at byte " + narrow.length + ",");
        assertThat(detect(join(wide, raw("ok\r\n"), wide)).unconvertible()).contains("at byte " + wide.length + ",");
        assertThat(detect(join(wide, raw(LOG), wide)).unconvertible()).contains("at byte " + wide.length + ",");
    }

    @ParameterizedTest(name = "{index}")
    @ValueSource(strings = {"plain", "┊ Ann", "see you 😊", "王蘊", "one\u200Atwo", "a terminator\0", "\33!\0total"})
    void odditiesHideNoShortPartWithLf(String oddity) {
        String text = LOG + (oddity + "\n").repeat(100) + LOG;
        for (String charset : new String[] {"UTF-16LE", "UTF-16BE"}) {
            byte[] wide = encode(text, charset);
            for (String line : new String[] {"echoed line\n", "No archive name given\n", "Таймер истек\n"}) {
                assertThat(detect(join(wide, encode(line, "UTF-8"), wide)).unconvertible())
                        .as("%s in %s", line, charset)
                        .contains("at byte " + wide.length + ",");
            }
            byte[] narrow = encode(text, "UTF-8");
            for (String line : new String[] {"Привет\n", "स्वतः\n", "\uFEFF完了\n", "完了\r\n", "完了\n", "不能使用\n", "공유\n"}) {
                assertThat(detect(join(narrow, encode(line, charset), narrow)).doubts())
                        .as("%s in %s", line, charset)
                        .anyMatch(doubt -> doubt.message().contains("UTF-16"));
            }
        }
    }

    private static int hints(String text, String charset) {
        byte[] bytes = encode(text, charset);
        Block block = new Block(bytes, bytes.length, 0, true);
        JoinHints hints = new JoinHints(Reading.of(Charset.forName(charset)));
        int count = 0;
        for (int at = hints.first(block, 0); at < bytes.length; at = hints.after(block, at)) {
            count++;
        }
        return count;
    }
}
