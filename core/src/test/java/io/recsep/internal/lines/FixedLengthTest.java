package io.recsep.internal.lines;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.content.ContentInspector;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The rule {@code fixed:N}, for files with and without a line break after each record. */
class FixedLengthTest {
    private static final SeparatorRule FIVE = SeparatorRule.parse("fixed:5");
    private static final Encoding BYTES = Encoding.of(ISO_8859_1);

    @Property(seed = "1", tries = 2000)
    void theBreaksAfterRecordsAreTheirEndingsWhateverTheRecordsHold(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 20) int readSize,
            @ForAll @IntRange(min = 4, max = 30) int maxBytes)
            throws IOException {
        Random random = new Random(seed);
        Encoding encoding = Encoding.of(
                Charset.forName(List.of("UTF-8", "UTF-16BE", "IBM037").get(random.nextInt(3))));
        String ending = List.of("\n", "\r\n", "\r", "\u0085").get(random.nextInt(encoding.isEbcdic() ? 4 : 3));
        List<List<String>> records = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        for (int left = 1 + random.nextInt(4); left >= 0; left--) {
            StringBuilder record = new StringBuilder("\0");
            random.ints(6, 0, 6).forEach(pick -> record.append("\r\nab \0".charAt(pick)));
            records.add(List.of(record + "z", left == 0 && random.nextBoolean() ? "" : ending));
            text.append(String.join("", records.get(records.size() - 1)));
        }
        byte[] bytes = encoding.encode(text.toString());
        ResolvedRule resolved = ResolvedRule.from(bytes, encoding, SeparatorRule.parse("fixed:" + 8 * encoding.unit()));
        SeparatorRule rule = Scans.stored(resolved.rule());
        assertThat(resolved.doubts()).isEmpty();
        assertThat(rule.allowsBlocks()).isFalse();
        assertThat(Scans.lines(bytes, encoding, rule, readSize, maxBytes)).isEqualTo(records);
        assertThat(Scans.linesWhileGrowing(bytes, encoding, rule, readSize)).isEqualTo(records);
    }

    @Test
    void aShortLastRecordIsReported() throws IOException {
        assertThat(read("aaaaabbbbb")).containsExactly("aaaaa", "bbbbb");
        assertThat(read("aaaaabbb")).containsExactly("aaaaa", "bbb!");
        assertThat(read("aaaaa\nbbbbb\nccc\n")).containsExactly("aaaaa", "bbbbb", "ccc!");
        assertThat(read("aaaaa\nbbbbb\ncccc\n")).containsExactly("aaaaa", "bbbbb", "cccc!");
        assertThat(read("aaaaa\nbbbbb\nccc")).containsExactly("aaaaa", "bbbbb", "ccc!");
    }

    @Test
    void theWarningCountsAllPartsOfTheRecord() throws IOException {
        LineScanner scanner = LineScanner.of(new byte[19], BYTES, SeparatorRule.parse("fixed:10"));
        List<String> warnings = new ArrayList<>();
        while (scanner.next(4)) {
            if (scanner.isShortRecord()) {
                warnings.add(scanner.describeShortRecord(2));
            }
        }
        assertThat(warnings).singleElement().asString().startsWith("record 2 has 9 bytes, not the 10 of fixed:10");
    }

    @Test
    void aFinalCtrlZOrBlankLineIsNoShortRecord() throws IOException {
        assertThat(read("aaaaa\r\nbbbbb\r\n\u001a")).containsExactly("aaaaa", "bbbbb", "\u001a");
        assertThat(read("aaaaa\r\nb\0\nbb\u001a")).containsExactly("aaaaa", "b\0\nbb\u001a");
        assertThat(read("aaaaa\nbbbbb\r\n\n")).containsExactly("aaaaa", "bbbbb", "");
        assertThat(read("aaaaa\n")).containsExactly("aaaaa");
    }

    @Test
    void breaksThatBinaryFieldsHoldByChanceAreData() throws IOException {
        for (String text : List.of(
                "aaaaa\nbbbb",
                "aaaaa\nbbbbccccc",
                "a\naaabbbbb",
                "\0\1\2\3\n\n\1\2\3\r",
                "\n\n\n\1\2".repeat(20),
                "\0\1\2\3\r".repeat(20))) {
            ContentInspector inspector = inspect(text);
            assertThat(inspector.rule()).isEqualTo(FIVE);
            assertThat(inspector.ruleDoubts()).isEmpty();
        }
    }

    @Test
    void textWhoseLinesAreNotAllThatLongIsReadAsLinesWithAWarning() throws IOException {
        for (String text : List.of("aaaaa\nbb\nccc\nddddd\n", "aaaaa\nbbbbb\ncccccddddd", "hd\naaaaa\nbbbbb\n")) {
            ContentInspector inspector = inspect(text);
            assertThat(inspector.rule()).isEqualTo(SeparatorRule.AUTO);
            assertThat(inspector.ruleDoubts().get(0).message()).matches("line . does not have the 5 bytes.*");
        }
    }

    @Test
    void linesOfThatManyCharactersAreReadAsLinesWithAWarning() throws IOException {
        for (byte[] file : List.of("Köln1\nBonn2\nÄäö 3\n".getBytes(UTF_8), "Köln1\nKöln2\n".getBytes(UTF_8))) {
            ContentInspector inspector = Scans.inspect(file, FIVE);
            assertThat(inspector.rule()).isEqualTo(SeparatorRule.AUTO);
            assertThat(inspector.ruleDoubts().get(0).message()).contains("5 characters, but fixed:5 counts bytes");
        }
    }

    @Test
    void aBreakAfterTheLastRecordAloneIsNotCalledDamage() throws IOException {
        LineScanner scanner = LineScanner.of("aaaaa\r\n".getBytes(UTF_8), BYTES, FIVE);
        scanner.next(100);
        scanner.next(100);

        assertThat(scanner.describeShortRecord(2)).startsWith("record 2 is only a line break");
    }

    @Test
    void aWrongLineBeyondTheHeadIsReportedAndShiftsNoOther() throws IOException {
        List<String> lines = read("aaaaa\r\n".repeat(10_000) + "bbbb\r\nccccc\r\ndddddddd\r\neeeee\r\n");
        assertThat(lines.subList(9_999, lines.size())).containsExactly("aaaaa", "bbbb!", "ccccc", "dddddddd!", "eeeee");
    }

    @Test
    void linesOfAnotherLengthAreReadAsBeforeButMustKeepTheirEndings() throws IOException {
        for (String line : List.of("aaaa\n", "aaa\r\n", "aaaa\r\n", "aaaaaaa\n", "aa\r")) {
            for (int count : List.of(3, 30_000)) {
                ContentInspector inspector = inspect(line.repeat(count));
                assertThat(inspector.rule()).as(line).isEqualTo(FIVE);
                assertThat(inspector.whyEndingsMustStay())
                        .contains("use recsep=fixed:" + line.strip().length());
                assertThat(inspector.ruleDoubts()).hasSize(1);
            }
        }
    }

    @Test
    void trimmedRecordsMustKeepTheirEndings() throws IOException {
        assertThat(inspect("aa\nbbbb\nccccc\nd\n").whyEndingsMustStay()).contains("recsep=auto reads it as lines");
    }

    @Test
    void breaksDoNotDisturbTheDetectionOfTheCharset() throws IOException {
        ContentInspector inspector = Scans.inspect("éaé\n".repeat(3000).getBytes(UTF_8), FIVE);
        assertThat(inspector.detection().encoding()).isEqualTo(Encoding.utf8());
        assertThat(inspector.detection().doubts()).isEmpty();
    }

    @Test
    void ordinaryTextIsCutAsAskedWithAWarning() throws IOException {
        ContentInspector inspector = inspect("one\nand another\n");
        assertThat(inspector.rule()).isEqualTo(FIVE);
        assertThat(inspector.whyEndingsMustStay()).isNull();
        assertThat(inspector.ruleDoubts().get(0).message()).contains("takes them for data");
    }

    @Test
    void theRuleIsUncertainUntilWhatFollowsARecordIsKnown() throws IOException {
        assertThat(inspect("aaaaa").isRuleCertain()).isFalse();
        assertThat(inspect("aaaaa\r").isRuleCertain()).isFalse();
        assertThat(inspect("aaaaa\nb").isRuleCertain()).isFalse();
        assertThat(inspect("aaaaa\nbbbb").isRuleCertain()).isFalse();
        assertThat(inspect("aaaaab").isRuleCertain()).isTrue();
        assertThat(inspect("aaaaa\nbbbbb\n").isRuleCertain()).isTrue();
    }

    private static ContentInspector inspect(String text) throws IOException {
        return Scans.inspect(text.getBytes(ISO_8859_1), FIVE);
    }

    /** Each record's text, with an exclamation mark if it has the wrong length. */
    private static List<String> read(String text) throws IOException {
        LineScanner scanner =
                LineScanner.of(text.getBytes(ISO_8859_1), BYTES, inspect(text).rule());
        List<String> records = new ArrayList<>();
        while (scanner.next(100)) {
            records.add(Scans.text(scanner) + (scanner.isShortRecord() ? "!" : ""));
        }
        return records;
    }
}
