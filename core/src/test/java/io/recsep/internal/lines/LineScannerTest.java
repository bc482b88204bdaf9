package io.recsep.internal.lines;

import static io.recsep.internal.lines.Scans.stream;
import static io.recsep.internal.lines.Scans.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.SwarSearch;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

/** The scanner loses and invents no byte, however they arrive and wherever a line is split (guarantee Exact). */
class LineScannerTest {
    private static final SeparatorRule CSV = SeparatorRule.AUTO.withQuote("\"");

    @Provide
    Arbitrary<SeparatorRule> rules() {
        return Arbitraries.of(
                        "auto", "lf", "crlf", "cr", "lf,crlf", "~,~\\n", "|", "aa", "unicode", "runs", "paragraph")
                .map(SeparatorRule::parse)
                .flatMap(rule -> Arbitraries.of(rule, rule, rule.withQuote("\"")))
                .flatMap(
                        rule -> Arbitraries.of("", "", "\\", "\\", rule.quote()).map(rule::withEscape))
                .flatMap(rule -> Arbitraries.of("", "", "", "^a", "^[^ ]", "9$", "^$", "[ミÅ,]")
                        .map(rule::withRecordStart));
    }

    @Provide
    Arbitrary<Charset> charsets() {
        return Arbitraries.of(
                        "UTF-8",
                        "UTF-16LE",
                        "UTF-16BE",
                        "UTF-32LE",
                        "UTF-32BE",
                        "windows-1252",
                        "windows-31j",
                        "GB18030",
                        "Big5",
                        "IBM037")
                .map(Charset::forName);
    }

    /** Some of these hold a CR, LF, tilde, pipe or backslash byte in some charset. */
    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of(
                        "a",
                        "a",
                        " ",
                        "\r",
                        "\n",
                        "\n",
                        "\r\n",
                        "~",
                        "|",
                        ",",
                        "\"",
                        "\"",
                        ",\"",
                        "\",",
                        "\\",
                        "\\",
                        "表",
                        "功",
                        "\f",
                        "\u0085",
                        "\u2028",
                        "Å",
                        "…",
                        "Ċ",
                        "\u0a0d",
                        "\u0d0a",
                        "\u0a00",
                        "😀",
                        "ミ",
                        "ポ",
                        "才",
                        "亅",
                        "0123456789")
                .list()
                .ofMaxSize(40)
                .map(parts -> String.join("", parts));
    }

    @Provide
    Arbitrary<byte[]> anyBytes() {
        return Arbitraries.oneOf(
                        Arbitraries.of(
                                (byte) 0, (byte) '\r', (byte) '\n', (byte) '"', (byte) ',', (byte) '\\', (byte) 0xd8),
                        Arbitraries.bytes())
                .array(byte[].class)
                .ofMaxSize(80);
    }

    @Property(seed = "1", tries = 20_000)
    void agreesWithThePlainSplitter(
            @ForAll("texts") String anyText,
            @ForAll("charsets") Charset charset,
            @ForAll("rules") SeparatorRule rule,
            @ForAll @IntRange(min = 1, max = 50) int readSize,
            @ForAll @IntRange(min = 4, max = 60) int maxBytes)
            throws IOException {
        Encoding encoding = Encoding.of(charset);
        String text = writable(anyText, charset);
        byte[] bytes = encoding.encode(text);
        assertThat(Scans.scan(bytes, encoding, rule, readSize, maxBytes, false))
                .isEqualTo(PlainSplitter.split(text, rule, encoding.isEbcdic()));
    }

    @Property(seed = "8", tries = 3000)
    void agreesWithItWhenResumedAtEachPieceAndWhileTheStreamGrows(
            @ForAll("texts") String anyText,
            @ForAll("charsets") Charset charset,
            @ForAll("rules") SeparatorRule rule,
            @ForAll @IntRange(min = 1, max = 50) int readSize,
            @ForAll @IntRange(min = 4, max = 20) int maxBytes)
            throws IOException {
        Encoding encoding = Encoding.of(charset);
        String text = writable(anyText, charset);
        byte[] bytes = encoding.encode(text);
        List<List<String>> expected = PlainSplitter.split(text, rule, encoding.isEbcdic());
        assertThat(lines(bytes, charset, rule, readSize, maxBytes)).isEqualTo(expected);
        assertThat(Scans.linesWhileGrowing(bytes, encoding, rule, readSize)).isEqualTo(expected);
    }

    @Provide
    Arbitrary<Charset> shiftingCharsets() {
        return Arbitraries.of("ISO-2022-JP", "ISO-2022-KR", "x-IBM939").map(Charset::forName);
    }

    /** In ISO-2022-JP these hold the bytes of a tilde, a backslash, a quote, a comma, a pipe and an a. */
    @Provide
    Arbitrary<String> shiftedTexts() {
        return Arbitraries.of("京", "京京京", "ボボ", "あ", "が", "共", "めめ", "a", "\n", "\r\n", "~", "\\", "\"", ",", "|")
                .list()
                .ofMaxSize(30)
                .map(parts -> String.join("", parts));
    }

    @Property(seed = "6", tries = 1500)
    void keepsTheShiftStateFromPieceToPiece(
            @ForAll("shiftedTexts") String anyText,
            @ForAll("shiftingCharsets") Charset charset,
            @ForAll("rules") SeparatorRule rule,
            @ForAll @IntRange(min = 1, max = 9) int readSize,
            @ForAll @IntRange(min = 4, max = 20) int maxBytes)
            throws IOException {
        String text = "京" + writable(anyText, charset);
        byte[] bytes = text.getBytes(charset);
        for (int at = 0; at < bytes.length && Encoding.isEbcdic(charset); at++) {
            bytes[at] = bytes[at] == 0x15 ? 0x25 : bytes[at]; // the JDK writes NEL for LF
        }
        assertThat(lines(bytes, charset, rule, readSize, maxBytes)).isEqualTo(PlainSplitter.split(text, rule, false));
    }

    @Property(seed = "7", tries = 500)
    void eachPieceOfAMixedFileIsInItsLinesCharset(
            @ForAll @Size(max = 5) List<Boolean> inUtf8, @ForAll @IntRange(min = 4, max = 30) int maxBytes)
            throws IOException {
        for (List<String> sample : List.of(List.of("windows-1252", "café à Noël"), List.of("Shift_JIS", "aソ表bミです"))) {
            Charset legacy = Charset.forName(sample.get(0));
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            inUtf8.forEach(utf8 -> bytes.writeBytes((sample.get(1) + "\n").getBytes(utf8 ? UTF_8 : legacy)));
            for (SeparatorRule rule : List.of(SeparatorRule.AUTO, SeparatorRule.AUTO.withRecordStart("é|表"))) {
                assertThat(Scans.lines(bytes.toByteArray(), Encoding.mixed(legacy), rule, 3, maxBytes))
                        .isEqualTo(Collections.nCopies(inUtf8.size(), List.of(sample.get(1), "\n")));
            }
        }
    }

    @Property(seed = "2", tries = 10_000)
    void givesAnyBytesBackAndResumesAtAnyPiece(
            @ForAll("anyBytes") byte[] bytes,
            @ForAll("charsets") Charset charset,
            @ForAll("rules") SeparatorRule rule,
            @ForAll @IntRange(min = 1, max = 50) int readSize,
            @ForAll @IntRange(min = 4, max = 30) int maxBytes)
            throws IOException {
        Encoding encoding = Encoding.of(charset);
        LineScanner scanner = LineScanner.of(stream(bytes, 0, readSize), encoding, rule, 0, 0);
        ByteArrayOutputStream again = new ByteArrayOutputStream();
        long state = 0;
        while (scanner.next(maxBytes)) {
            assertThat(scanner.position()).isEqualTo(again.size());
            LineScanner resumed =
                    LineScanner.of(stream(bytes, again.size(), 1000), encoding, rule, again.size(), state);
            assertThat(resumed.next(maxBytes)).isTrue();
            assertThat(resumed.nextPosition()).isEqualTo(scanner.nextPosition());
            assertThat(resumed.ending()).isEqualTo(scanner.ending());
            again.write(scanner.buffer(), scanner.offset(), scanner.textLength());
            again.write(EndingBytes.bytes(scanner.ending(), encoding));
            state = scanner.state();
        }
        assertThat(again.toByteArray()).isEqualTo(bytes);
    }

    @Property(seed = "3", tries = 10_000)
    void aGrowingStreamGivesOnlyLinesThatNoLaterByteChanges(
            @ForAll("texts") String text,
            @ForAll("charsets") Charset charset,
            @ForAll("rules") SeparatorRule rule,
            @ForAll @IntRange(max = 100) int percent)
            throws IOException {
        byte[] bytes = text.getBytes(charset);
        Encoding encoding = Encoding.of(charset);
        LineScanner whole = LineScanner.of(bytes, encoding, rule);
        LineScanner growing =
                LineScanner.of(new ByteArrayInputStream(bytes, 0, bytes.length * percent / 100), encoding, rule, 0, 0);
        growing.expectGrowth();
        while (growing.next(1000)) {
            assertThat(whole.next(1000)).isTrue();
            assertThat(growing.textLength()).isEqualTo(whole.textLength());
            assertThat(growing.ending()).isEqualTo(whole.ending());
        }
        if (growing.nextTail(1000)) {
            assertThat(whole.next(1000)).isTrue();
            assertThat(text(whole)).startsWith(text(growing));
        }
    }

    @Property(seed = "5", tries = 5000)
    void bulkLinesConvertsAsTheScannerDoes(
            @ForAll("texts") String text,
            @ForAll("rules") SeparatorRule rule,
            @ForAll @IntRange(min = 1, max = 200) int readSize)
            throws IOException {
        LineScanner scanner = LineScanner.of(stream(text.getBytes(UTF_8), 0, readSize), Encoding.utf8(), rule, 0, 0);
        BulkLines bulk = new BulkLines(scanner, "<>".getBytes(UTF_8));
        StringBuilder converted = new StringBuilder();
        long crlf = 0;
        while (scanner.next(1000)) {
            converted.append(text(scanner)).append(scanner.terminated() ? "<>" : "");
            crlf += scanner.ending().equals(Separator.CRLF) ? 1 : 0;
            if (bulk.next()) {
                converted
                        .append(new String(bulk.buffer(), 0, bulk.length(), UTF_8))
                        .append("<>");
                crlf += bulk.count(Separator.CRLF);
            }
        }
        List<List<String>> lines = PlainSplitter.split(text, rule, false);
        assertThat(converted)
                .hasToString(lines.stream()
                        .map(line -> line.get(0) + (line.get(1).isEmpty() ? "" : "<>"))
                        .collect(Collectors.joining()));
        assertThat(crlf)
                .isEqualTo(lines.stream()
                        .filter(line -> line.get(1).equals("\r\n"))
                        .count());
    }

    @Property(seed = "4", tries = 2000)
    void swarSearchAgreesWithAByteAtATime(
            @ForAll("anyBytes") byte[] bytes, @ForAll byte one, @ForAll @IntRange(max = 9) int skip) {
        int from = Math.min(skip, bytes.length);
        assertThat(SwarSearch.indexOfEither(bytes, from, bytes.length, one, (byte) '\n'))
                .isEqualTo(IntStream.range(from, bytes.length)
                        .filter(at -> bytes[at] == one || bytes[at] == '\n')
                        .findFirst()
                        .orElse(bytes.length));
        assertThat(SwarSearch.indexOfBreak(bytes, from, bytes.length))
                .isEqualTo(SwarSearch.indexOfEither(bytes, from, bytes.length, (byte) '\r', (byte) '\n'));
        assertThat((long) SwarSearch.countControls(bytes, from, bytes.length))
                .isEqualTo(IntStream.range(from, bytes.length)
                        .filter(at -> (bytes[at] & 0xff) < 0x20)
                        .count());
    }

    @Test
    void anEndingOnAnyBufferEdgeIsOneEnding() throws IOException {
        for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
            for (int lead = 0; lead < 7; lead++) {
                byte[] bytes = ("y".repeat(lead) + "x\r\r\nx\r\n".repeat(60_000)).getBytes(charset);
                assertThat(lines(bytes, charset, SeparatorRule.AUTO, Integer.MAX_VALUE, 100))
                        .hasSize(120_000);
            }
        }
    }

    @Test
    void aProgressLogHasThreeLinesOrOne() throws IOException {
        assertThat(lines("10%\r50%\rdone\n", SeparatorRule.AUTO)).hasSize(3);
        assertThat(lines("10%\r50%\rdone\n", SeparatorRule.parse("lf,crlf")))
                .containsExactly(List.of("10%\r50%\rdone", "\n"));
    }

    @Test
    void ebcdicHasTwoNewlinesInEveryCodePage() throws IOException {
        byte[] bytes = {(byte) 0xc1, 0x15, (byte) 0xc2, 0x25, (byte) 0xc3, 0x0d, 0x25, 0x0a};
        for (String name : List.of("IBM1047", "IBM037", "IBM500", "x-IBM930")) {
            assertThat(lines(bytes, Charset.forName(name), SeparatorRule.AUTO, 1, 100))
                    .extracting(line -> line.get(1))
                    .containsExactly("\u0085", "\n", "\r\n", "");
        }
    }

    @Test
    void neitherALineNorAPartEndsInsideAnIso2022ShiftedRun() throws IOException {
        Charset charset = Charset.forName("ISO-2022-JP");
        String text = "a京都b東京c"; // the second byte of 京 is a tilde
        byte[] bytes = (text + "~" + text).getBytes(charset);
        assertThat(lines(bytes, charset, SeparatorRule.parse("~"), 1, 12))
                .containsExactly(List.of(text, "~"), List.of(text, ""));
    }

    @Test
    void aShiftStateOutlastsALineAndAValueMayStartInOne() throws IOException {
        Encoding encoding = Encoding.of(Charset.forName("ISO-2022-JP"));
        byte[] bytes = "\033(J\\1\n\\2\n".getBytes(ISO_8859_1);
        assertThat(Scans.lines(bytes, encoding, SeparatorRule.AUTO, 1, 100))
                .containsExactly(List.of("¥1", "\n"), List.of("¥2", "\n"));
        LineScanner value = LineScanner.of(new byte[] {'\\'}, encoding.after(bytes, 0, 3), SeparatorRule.AUTO);
        assertThat(value.next(100)).isTrue();
        assertThat(text(value)).isEqualTo("¥");
    }

    @Test
    void fixedLengthLinesAreCountedInBytesEvenInParts() throws IOException {
        assertThat(lines("abcdefg\nijklmnopqrstuvw".getBytes(UTF_8), UTF_8, SeparatorRule.parse("fixed:10"), 3, 4))
                .extracting(line -> line.get(0))
                .containsExactly("abcdefg\nij", "klmnopqrst", "uvw");
    }

    @Test
    void aVeryLongRunOfBreaksIsSeveralEndings() throws IOException {
        assertThat(lines("a" + "\n".repeat(RunFinder.MAX_BREAKS + 1) + "b", SeparatorRule.parse("runs")))
                .extracting(line -> line.get(1).length())
                .containsExactly(RunFinder.MAX_BREAKS, 1, 0);
    }

    @Test
    void anInchMarkIsDataAndAQuotedBreakIsToo() throws IOException {
        assertThat(lines("5\" pipe,3\r\n\"a\"\"\nb\";x\r\n", CSV))
                .containsExactly(List.of("5\" pipe,3", "\r\n"), List.of("\"a\"\"\nb\";x", "\r\n"));
    }

    @Test
    void anEscapeMakesDataOfAnEndingAQuoteAndItself() throws IOException {
        assertThat(lines("1,\"say \\\"hi\\\", then\nleave\"\r\n2,a\\\r\nb\r\n3,C:\\\\\r\n", CSV.withEscape("\\")))
                .extracting(line -> line.get(0))
                .containsExactly("1,\"say \\\"hi\\\", then\nleave\"", "2,a\\\r\nb", "3,C:\\\\");
    }

    @Test
    void anEscapeThatIsTheQuoteMeansDoubledQuotes() throws IOException {
        assertThat(lines("\"a\"\"\nb\"\n\"\"\nc\n", CSV.withEscape("\"")))
                .extracting(line -> line.get(0))
                .containsExactly("\"a\"\"\nb\"", "\"\"", "c");
    }

    @Test
    void aSecondByteThatLooksLikeABackslashEscapesNothing() throws IOException {
        Charset charset = Charset.forName("Shift_JIS");
        byte[] bytes = "表\n表\\\n表\\\\\n".getBytes(charset);
        assertThat(lines(bytes, charset, SeparatorRule.AUTO.withEscape("\\"), 1, 4))
                .extracting(line -> line.get(0))
                .containsExactly("表", "表\\\n表\\\\");
    }

    @Test
    void aStateThatAReleaseStoredKeepsItsMeaning() throws IOException {
        byte[] rest = "a\nb\",\"c\nd\"\ne".getBytes(UTF_8);
        LineScanner inCell = LineScanner.of(stream(rest, 0, 1), Encoding.utf8(), CSV, 100, 4 * 2 + 1);
        assertThat(inCell.next(100)).isTrue();
        assertThat(text(inCell)).isEqualTo("a\nb\",\"c\nd\"");
        SeparatorRule fixed = SeparatorRule.parse("fixed:999999999");
        LineScanner inRecord = LineScanner.of(stream(rest, 0, 1), Encoding.utf8(), fixed, 100, 999_999_996);
        assertThat(inRecord.next(100)).isTrue();
        assertThat(text(inRecord)).isEqualTo("a\nb");
    }

    @Test
    void aQuoteThatDoesNotCloseWithinTheLimitIsReportedAndSwallowsNothing() throws IOException {
        String filler = "plain,row\n".repeat(LineScanner.MAX_QUOTED_UNITS / 10 + 1);
        for (String rest : List.of("", "b,\"c\"\n", filler + "late\",x\n")) {
            String text = "a,\"open\n" + rest;
            LineScanner scanner = LineScanner.of(stream(text.getBytes(UTF_8), 0, 5000), Encoding.utf8(), CSV, 0, 0);
            List<Boolean> reported = new ArrayList<>();
            while (scanner.next(1000)) {
                reported.add(scanner.unclosedQuote());
            }
            assertThat(reported)
                    .hasSize((int) text.lines().count())
                    .startsWith(true)
                    .containsOnlyOnce(true);
        }
    }

    @Test
    void theDominantEndingIsTheCommonestAndThenTheFirst() {
        EndingCounts counts = new EndingCounts();
        assertThat(counts.resolveDominant(SeparatorRule.parse("dominant"))).isEqualTo(SeparatorRule.AUTO);
        counts.add(Separator.CR, 1);
        counts.add(Separator.CRLF, 2);
        counts.add(Separator.LF, 2);
        counts.add(Separator.NONE, 9);
        assertThat(counts.resolveDominant(SeparatorRule.parse("dominant"))).isEqualTo(SeparatorRule.parse("crlf"));
    }

    private static List<List<String>> lines(String text, SeparatorRule rule) throws IOException {
        return lines(text.getBytes(ISO_8859_1), ISO_8859_1, rule, 1, 1000);
    }

    private static List<List<String>> lines(
            byte[] bytes, Charset charset, SeparatorRule rule, int readSize, int maxBytes) throws IOException {
        return Scans.lines(bytes, Encoding.of(charset), rule, readSize, maxBytes);
    }

    /** The text with a question mark for each character that the charset lacks. */
    private static String writable(String text, Charset charset) {
        CharsetEncoder encoder = charset.newEncoder();
        return text.codePoints()
                .mapToObj(Character::toString)
                .map(character -> encoder.canEncode(character) ? character : "?")
                .collect(Collectors.joining());
    }
}
