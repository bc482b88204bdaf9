package io.recsep.internal.lines;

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
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The scanner loses and invents no byte, however they arrive and wherever a line is split (guarantee Exact). */
class LineScannerTest {
    private static final SeparatorRule CSV = SeparatorRule.AUTO.withQuote("\"");

    @Provide
    Arbitrary<SeparatorRule> rules() {
        return Arbitraries.of(
                        "auto", "lf", "crlf", "cr", "lf,crlf", "~,~\\n", "|", "aa", "unicode", "runs", "paragraph")
                .map(SeparatorRule::parse)
                .flatMap(rule -> Arbitraries.of(rule, rule, rule.withQuote("\"")));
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
                        "Big5")
                .map(Charset::forName);
    }

    /** Some of these hold a CR, LF, tilde or pipe byte in some charset. */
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
                        Arbitraries.of((byte) 0, (byte) '\r', (byte) '\n', (byte) '"', (byte) ',', (byte) 0xd8),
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
        byte[] bytes = anyText.getBytes(charset);
        String text = new String(bytes, charset);
        assertThat(lines(bytes, charset, rule, readSize, maxBytes)).isEqualTo(PlainSplitter.split(text, rule));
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
            assertThat(text(whole, encoding)).startsWith(text(growing, encoding));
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
            converted.append(text(scanner, Encoding.utf8())).append(scanner.terminated() ? "<>" : "");
            crlf += scanner.ending().equals(Separator.CRLF) ? 1 : 0;
            if (bulk.next()) {
                converted
                        .append(new String(bulk.buffer(), 0, bulk.length(), UTF_8))
                        .append("<>");
                crlf += bulk.count(Separator.CRLF);
            }
        }
        List<List<String>> lines = PlainSplitter.split(text, rule);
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

    /** Each part is decoded on its own, so a split inside a character fails the test. */
    private static List<List<String>> lines(
            byte[] bytes, Charset charset, SeparatorRule rule, int readSize, int maxBytes) throws IOException {
        Encoding encoding = Encoding.of(charset);
        LineScanner scanner = LineScanner.of(stream(bytes, 0, readSize), encoding, rule, 0, 0);
        List<List<String>> lines = new ArrayList<>();
        StringBuilder line = new StringBuilder();
        while (scanner.next(maxBytes)) {
            line.append(text(scanner, encoding));
            if (!scanner.continues()) {
                lines.add(List.of(line.toString(), scanner.ending().text()));
                line.setLength(0);
            }
        }
        return lines;
    }

    private static String text(LineScanner scanner, Encoding encoding) {
        return encoding.decode(scanner.buffer(), scanner.offset(), scanner.textLength());
    }

    private static InputStream stream(byte[] bytes, int from, int readSize) {
        return new ByteArrayInputStream(Arrays.copyOfRange(bytes, from, bytes.length)) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                return super.read(into, offset, Math.min(length, readSize));
            }
        };
    }
}
