package io.recsep;

import static io.recsep.Edits.edited;
import static io.recsep.Edits.result;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An edit changes what was asked for and no other byte. */
class EditTest {
    private static final ReadOptions DEFAULTS = ReadOptions.defaults();
    private static final String NL = System.lineSeparator();

    @ParameterizedTest
    @CsvSource({"0,,1,0", "4,,1,4", ",one,1,1", ",four,1,4", ",one,2,1 8", ",one,0,1 8 11 14"})
    void splicesWhereFileEditPortableDoes(Long line, String find, long limit, String indexes) throws IOException {
        Path sample = Path.of("../../shared/corpus/file-edit-portable/base/splice.txt");
        assumeTrue(Files.exists(sample), "skipped: there is no corpus file at " + sample);
        Edit.NewLines added = Edit.splice("added");
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        TextFile.of(sample)
                .apply(
                        (line == null ? added.afterMatch(find) : added.afterLine(line)).limit(limit),
                        Destination.stream(out));

        List<String> lines = out.toString(UTF_8).lines().toList();
        assertThat(IntStream.range(0, lines.size())
                        .filter(index -> lines.get(index).equals("added"))
                        .mapToObj(String::valueOf))
                .containsExactly(indexes.split(" "));
    }

    /** As in release 1.0.0. */
    @Test
    void underAListOnlyTheNewLinesOwnEndingIsTakenFromItsText() throws IOException {
        ReadOptions list = ReadOptions.defaults().rule(";,lf");

        assertThat(Edits.edited("a\nb;", list, Edit.splice("x;").afterLine(1))).isEqualTo("a\nx;\nb;");
        assertThat(Edits.edited("a;b\n", list, Edit.splice("x;").afterLine(1))).isEqualTo("a;x;b\n");
    }

    @Test
    void insertionsAreNotSearched() throws IOException {
        assertThat(edited("a\nb\na\n", Edit.splice("a too").afterMatch("a").limit(0)))
                .isEqualTo("a\na too\nb\na\na too\n");
    }

    @Test
    void aLineAfterAnUnterminatedOneIsNotGluedAndStaysUnterminated() throws IOException {
        assertThat(edited("a\r\nb", Edit.splice("c", "d").afterLine(2))).isEqualTo("a\r\nb\r\nc\r\nd");
        assertThat(edited("a", Edit.splice("b").afterLine(1))).isEqualTo("a" + NL + "b");
    }

    @Test
    void lineZeroIsAfterTheBom() throws IOException {
        assertThat(edited("\ufeffa\r\nb\n", Edit.splice("top").afterLine(0))).isEqualTo("\ufefftop\r\na\r\nb\n");
        assertThat(edited("\ufeff", Edit.splice("top").afterLine(0))).isEqualTo("\ufefftop" + NL);
    }

    @Test
    void newLinesTakeTheirNeighboursEndingUnlessOneIsGiven() throws IOException {
        Edit.Splice splice = Edit.splice("x\n", "y\nz").afterLine(1);

        assertThat(edited("a\r\nb\n", splice)).isEqualTo("a\r\nx\r\ny\r\nz\r\nb\n");
        assertThat(edited("a\r\nb\n", splice.ending(Separator.CR))).isEqualTo("a\r\nx\ry\rz\rb\n");
        assertThat(edited("A~B~", DEFAULTS.rule("~"), Edit.splice("X~").afterLine(1)))
                .isEqualTo("A~X~B~");
    }

    @Test
    void theNumberWinsOverARegexWithAWarning() throws IOException {
        Edit both = Edit.splice("x").afterMatch("b").afterLine(1);

        assertThat(edited("a\nb\n", both)).isEqualTo("a\nx\nb\n");
        assertThat(result("a\nb\n", DEFAULTS, both).warnings())
                .extracting(Warning::kind)
                .containsExactly(Warning.Kind.LINE_NUMBER_WINS);
    }

    @Test
    void nothingFoundChangesNothingAndSaysSo() throws IOException {
        EditResult result = result("a\n", DEFAULTS, Edit.splice("x").afterMatch("z"));

        assertThat(result.changed()).isFalse();
        assertThat(result.warnings()).containsExactly(new Warning(Warning.Kind.NOTHING_FOUND, "nothing matches 'z'"));
    }

    @Test
    void theResultCountsWhatChanged() throws IOException {
        Edit edit = Edit.deleteLine(1)
                .andThen(Edit.replace("b", "c"))
                .andThen(Edit.splice("x", "y", "z").afterLine(0))
                .andThen(Edit.convert(Separator.LF))
                .andThen(Edit.addFinalEnding());

        assertThat(result("a\nbb\r\nc", DEFAULTS, edit))
                .isEqualTo(new EditResult(new EditResult.Totals(true, false, false, 5, 3, 1, 2, List.of())));
    }

    @Test
    void addingAndRemovingTheFinalEndingAreIdempotent() throws IOException {
        assertThat(edited("a\r\nb", Edit.addFinalEnding())).isEqualTo("a\r\nb\r\n");
        assertThat(edited("", Edit.addFinalEnding())).isEmpty();
        assertThat(edited("a\n\nb\r\n\n", Edit.removeFinalEnding().andThen(Edit.convert(Separator.CR))))
                .isEqualTo("a\r\rb");
    }

    @Test
    void aReplacementHasGroupsEscapesAndLineBreaks() throws IOException {
        assertThat(edited("k=v\r\n", Edit.replace("(?<key>.)=(.)(!)?", "$20\\t${key}$3\\n\\1\\$ $")))
                .isEqualTo("v0\tk\r\nk$ $\r\n");
    }

    @Test
    void badArgumentsAreRefusedWhenTheEditIsMade() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Edit.replace("(", ""))
                .withMessageStartingWith("'(' is not a regex");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Edit.replace("a", "$5"))
                .withMessageContaining("group 5");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Edit.replace("a", "C:\\dir"))
                .withMessageContaining("unknown escape");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Edit.deleteLine(0))
                .withMessageContaining("from 1");
    }

    @Test
    void unicodeBreaksInsideALineAreDataToARegex() throws IOException {
        assertThat(edited("a\u2028b\u0085\n", Edit.replace("^a.b.$", "x"))).isEqualTo("x\n");
    }

    @Test
    void neitherAMatchNorAGroupSplitsASurrogatePair() throws IOException {
        assertThat(edited("😀", Edit.replace("", "-"))).isEqualTo("-😀-");
        assertThat(edited("😀b".getBytes(UTF_16BE), DEFAULTS.charset(UTF_16BE), Edit.replace("(?<=(.))b", "$1")))
                .isEqualTo("😀😀".getBytes(UTF_16BE));
    }

    @Test
    void undecodableBytesSurviveBesideAMatchAndInsideAGroup() throws IOException {
        byte[] broken = "\u00ff\u00c3\u00a9[\u00e2\u0082]\u00c3\n".getBytes(ISO_8859_1);

        assertThat(new String(edited(broken, DEFAULTS.charset(UTF_8), Edit.replace("\\[(.)]", "<$1>")), ISO_8859_1))
                .isEqualTo("\u00ff\u00c3\u00a9<\u00e2\u0082>\u00c3\n");
    }

    @Test
    void aDuplicateMappingKeepsItsOwnBytes() throws IOException {
        byte[] text = {(byte) 0x87, (byte) 0x90, 'a', (byte) 0x83, '\\', '\n'};

        assertThat(edited(text, DEFAULTS.charset(Charset.forName("windows-31j")), Edit.replace("[a\\\\]", "b")))
                .containsExactly(0x87, 0x90, 'b', 0x83, '\\', '\n');
    }

    @ParameterizedTest
    @CsvSource({"本,x,a日x語b", "語b,'',a日本", "b,語,a日本語語", "a,'',日本語b"})
    void anEditInsideAShiftedRunStillReadsRight(String find, String with, String expected) throws IOException {
        Charset jis = Charset.forName("ISO-2022-JP");

        byte[] edited = edited("a日本語b\nnext\n".getBytes(jis), DEFAULTS.charset(jis), Edit.replace(find, with));

        assertThat(new String(edited, jis)).isEqualTo(expected + "\nnext\n");
    }

    @Test
    void textThatTheCharsetLacksIsAnError() {
        assertThatThrownBy(() -> edited(
                        "a\né\n".getBytes(ISO_8859_1),
                        DEFAULTS.charset(ISO_8859_1),
                        Edit.splice("€").afterLine(2)))
                .isInstanceOf(TextException.class)
                .hasMessage("text: line 2: ISO-8859-1 has no character U+20AC");
    }

    @Test
    void aMatchAcrossLinesIgnoresTheirEndingsAndKeepsThem() throws IOException {
        assertThat(edited(
                        "a\r\nb\nc\rd",
                        Edit.replace("^a\\nb\\n(c\\n)", "1\\n2\\n3\\n$1").acrossLines()))
                .isEqualTo("1\r\n2\n3\rc\rd");
    }

    @ParameterizedTest
    @CsvSource({"'7\\n(\\d)','$1-',0", "'(?<=1\\n)^2','',0", "'\\A\\d',x,0", "'\\n','',0", "'9$\\n','',70000", "'^',>,3"
    })
    void aMatchAcrossLinesIsFoundWhereverTheWindowStands(String regex, String with, int limit) throws IOException {
        StringBuilder text = new StringBuilder();
        IntStream.range(0, 800_000).forEach(number -> text.append(number).append('\n'));
        StringBuilder expected = new StringBuilder();
        Matcher match = Pattern.compile("(?m)" + regex).matcher(text);
        for (int count = 0; (limit == 0 || count < limit) && match.find(); count++) {
            match.appendReplacement(expected, with);
        }
        match.appendTail(expected);

        String edited = edited(
                text.toString().replace("\n", "\r\n"),
                Edit.replace(regex, with).acrossLines().limit(limit));

        assertThat(edited.equals(expected.toString().replace("\n", "\r\n"))).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"(?s)BEGIN.*?END", "(?s)BEGIN.*"})
    void aMatchLongerThanTheWindowIsAnErrorAndNotAMiss(String regex) {
        String text = "BEGIN\n" + "filler\n".repeat(500_000) + "END\n";

        assertThatThrownBy(() -> edited(text, Edit.replace(regex, "").acrossLines()))
                .hasMessageContaining("the most that a match across lines can span");
    }

    @Test
    void aRunawayRegexIsStopped() {
        assertThatThrownBy(() -> edited("b\n" + "a".repeat(60) + "!", Edit.deleteMatching("(.*a){30}$")))
                .hasMessageStartingWith("text: line 2: the regex '(.*a){30}$' backtracks too much");
    }

    @Test
    void aLoopThatReadsNothingIsStopped() {
        assertThatThrownBy(() -> edited("a\n", Edit.replace("(){2000000000}(){2000000000}b", "")))
                .hasMessageContaining("line 1: the regex")
                .hasMessageContaining("was stopped");
    }

    @Test
    void aRecursiveRegexWorksOnAnOrdinaryLineAndIsAnErrorOnAHugeOne() throws IOException {
        Edit edit = Edit.replace("^(a|b)*$", "x");

        assertThat(edited("ab".repeat(20_000), edit)).isEqualTo("x");
        assertThatThrownBy(() -> edited("ab".repeat(4_000_000), edit)).hasMessageContaining("overflows the stack");
    }

    @Test
    void aLineOverTheLimitIsRefusedByARegexAndStreamedByOtherEdits() throws IOException {
        String line = "x".repeat((16 << 20) + 1);
        Edit edit = Edit.replace("a", "b")
                .limit(1)
                .andThen(Edit.splice("z").afterLine(2))
                .andThen(Edit.deleteLine(1));

        assertThatThrownBy(() -> edited("a\n" + line, Edit.replace("a", "b")))
                .hasMessageContaining("line 2 is longer than 16 MiB");
        assertThat(edited("a\n" + line + "\r\n", edit).equals(line + "\r\nz\r\n"))
                .isTrue();
        assertThat(edited(line, Edit.splice("z").afterLine(0)).equals("z" + NL + line))
                .isTrue();
    }

    @Test
    void aQuotedCellKeepsItsBreakAndAnUnclosedQuoteIsReportedWithItsLine() throws IOException {
        ReadOptions csv = DEFAULTS.quote('"');

        assertThat(edited("1,\"a\nb\"\n2\n", csv, Edit.convert(Separator.CRLF))).isEqualTo("1,\"a\nb\"\r\n2\r\n");
        assertThat(result("1\n2,\"a\n3\n", csv, Edit.convert(Separator.CRLF)).warnings())
                .singleElement()
                .satisfies(warning -> assertThat(warning.message()).startsWith("line 2 has a quote"));
    }

    @Test
    void fixedLengthLinesGetEndingsAndAChangeOfLengthIsWarnedOf() throws IOException {
        ReadOptions fixed = DEFAULTS.rule("fixed:2");

        assertThat(edited("aabbc", fixed, Edit.convert(Separator.LF))).isEqualTo("aa\nbb\nc");
        assertThat(result("aabb", fixed, Edit.replace("aa", "cc")).warnings()).isEmpty();
        assertThat(result("aabb", fixed, Edit.replace("aa", "c")).warnings())
                .extracting(Warning::kind)
                .containsExactly(Warning.Kind.FIXED_LENGTH_CHANGED);
    }

    @Test
    void dominantLeavesTheOtherEndingsAsData() throws IOException {
        assertThat(edited("a\r\nb\nc\r\n", DEFAULTS.rule("dominant"), Edit.convert(Separator.CR)))
                .isEqualTo("a\rb\nc\r");
    }
}
