package io.recsep.internal.lines;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.Warning;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.content.ContentInspector;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The rule {@code edi}. The model writes interchanges from known segments, which the scanner has to find again. */
class EdiTest {
    private static final SeparatorRule EDI = SeparatorRule.parse("edi");
    private static final String ISA = "ISA*00*          *00*          *ZZ*SENDER         *ZZ*RECEIVER       "
            + "*260105*1200*U*00401*000000001*0*P*>";
    private static final List<String> X12 = List.of(ISA, "GS*IN*SENDER*RECEIVER", "NTE*GEN*WHY?", "IEA*1*000000001");

    @Property(seed = "1", tries = 1000)
    void findsTheSegmentsOfJoinedInterchanges(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 50) int readSize,
            @ForAll @IntRange(min = 4, max = 150) int maxBytes)
            throws IOException {
        Random random = new Random(seed);
        String charset = pick(random, "UTF-8", "UTF-16LE", "UTF-32BE", "IBM037", "ISO-8859-1", "Shift_JIS");
        Encoding encoding = Encoding.of(Charset.forName(charset));
        String letter = charset.equals("Shift_JIS") ? "ミ表" : "Å"; // their second bytes are a tilde and a backslash
        List<List<String>> segments = new ArrayList<>();
        for (int left = random.nextInt(3); left >= 0; left--) {
            segments.addAll(random.nextBoolean() ? x12(random, letter) : edifact(random, letter));
        }
        byte[] bytes = encoding.encode(
                segments.stream().map(segment -> String.join("", segment)).collect(Collectors.joining()));
        String start = pick(random, "", "", "^(FTX|IEA)");
        SeparatorRule rule = Scans.stored(
                ResolvedRule.from(bytes, encoding, EDI.withRecordStart(start)).rule());
        List<List<String>> expected = start.isEmpty() ? segments : PlainSplitter.group(segments, start);
        assertThat(Scans.lines(bytes, encoding, rule, readSize, maxBytes)).isEqualTo(expected);
        assertThat(Scans.linesWhileGrowing(bytes, encoding, rule, readSize)).isEqualTo(expected);
    }

    private static List<List<String>> x12(Random random, String letter) {
        String terminator = pick(random, "~", "~", "\n", "\r", "\r\n", "\u001c", "\u0015", "'", "\\");
        List<String> texts = new ArrayList<>(List.of(pick(random, ISA, ISA.replace(" ", ""), "  " + ISA)));
        for (int left = random.nextInt(3); left > 0; left--) {
            String data = "a" + terminator + "\nb";
            texts.add(pick(
                    random,
                    "NTE*WHY?",
                    "NTE*" + letter,
                    "NTE*5~6'7\\".replace(terminator, ""),
                    "ISA*1",
                    "BIN*" + data.length() + "*" + data,
                    "BDS*ASC*" + data.length() + "*" + data));
        }
        texts.add("IEA*1");
        return terminated(texts, terminator, random);
    }

    private static List<List<String>> edifact(Random random, String letter) {
        String una = pick(random, "", "", "UNA:+.? '", "UNA:+,\\*~", "UNA:+.  '", "UNA:+.| \n", "UNA:+.?'");
        boolean levelB = una.isEmpty() && random.nextBoolean();
        String terminator = levelB ? "\u001c" : una.isEmpty() ? "'" : una.substring(una.length() - 1);
        String release = levelB ? " " : una.isEmpty() ? "?" : una.substring(6, 7);
        List<String> texts = new ArrayList<>(una.isEmpty() ? List.of() : List.of(una.substring(0, una.length() - 1)));
        texts.add(levelB ? "UNB\u001dUNOB\u001f1" : pick(random, "UNB", "UIB") + "+UNOA:2");
        for (int left = random.nextInt(3); left > 0; left--) {
            texts.add(
                    release.equals(" ")
                            ? "FTX+WHY?"
                            : pick(random, "FTX+O#!HARA", "FTX+WHY##", "FTX+###!#!X", "FTX+" + letter)
                                    .replace("#", release)
                                    .replace("!", terminator));
        }
        texts.add("UNZ+1");
        return terminated(texts, terminator, random);
    }

    private static List<List<String>> terminated(List<String> texts, String terminator, Random random) {
        return texts.stream()
                .map(text -> List.of(text, terminator + pick(random, "", "", "\n", "\r\n", "\r\n\r\n", "  \n")))
                .toList();
    }

    private static String pick(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    @Test
    void theCharsetIsDetectedAndNoTerminatorMakesAFileBinary() throws IOException {
        for (String charset : List.of("windows-1252", "UTF-8", "UTF-16LE", "UTF-16BE", "IBM037", "IBM500")) {
            for (String terminator : List.of("~", "\n", "\r", "\u001c", "\u0015", "\u0004", "\0", "…", "§", "\u0085")) {
                if (Charset.forName(charset).newEncoder().canEncode(terminator)) {
                    byte[] bytes = Encoding.of(Charset.forName(charset)).encode(joined(X12, terminator));
                    assertThat(segments(bytes))
                            .as("U+%04X in %s", (int) terminator.charAt(0), charset)
                            .isEqualTo(X12);
                }
            }
        }
    }

    @Test
    void eachSegmentMayHaveItsOwnCharset() throws IOException {
        List<String> names = List.of("N1*BY*Société Générale à Orléans", "N1*SE*Crédit Général de Besançon");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.writeBytes(joined(List.of(ISA, names.get(0)), "~").getBytes(UTF_8));
        bytes.writeBytes(joined(List.of(ISA, names.get(1)), "~").getBytes(ISO_8859_1));
        assertThat(segments(bytes.toByteArray())).containsExactly(ISA, names.get(0), ISA, names.get(1));
    }

    @Test
    void ebcdicEdifactIsDetected() throws IOException {
        List<String> segments = List.of("UNB+UNOA:2+SENDER+RECEIVER+260105:1200+1", "NAD+BY+O?'HARA", "UNZ+1+1");
        assertThat(segments(joined(segments, "'").getBytes("IBM500"))).isEqualTo(segments);
    }

    @Test
    void aBinarySegmentIsTextAndARealBinaryIsNot() throws IOException {
        byte[] noise = new byte[3000];
        new Random(1).nextBytes(noise);
        assertThat(Scans.inspect(noise, EDI).detection().binary()).isTrue();
        String binary = "BIN*3000*" + new String(noise, ISO_8859_1);
        assertThat(segments(joined(List.of(ISA, binary, "IEA*1"), "~").getBytes(ISO_8859_1)))
                .hasSize(3);
    }

    @Test
    void aBinarySegmentWithAWrongLengthSwallowsNothing() throws IOException {
        List<String> segments = List.of(ISA, "BIN*5*abc", "SE*1", "BIN*900*abc", "IEA*1");
        assertThat(segments(joined(segments, "~").getBytes(UTF_8))).isEqualTo(segments);
    }

    @Test
    void blanksAndBomsMayComeBeforeAHeader() throws IOException {
        String text = "\ufeff\r\n " + ISA + "~IEA*1~\r\n\u001a\ufeffUNB+UNOA:2+5~6'UNZ+1'";
        assertThat(segments(text.getBytes(UTF_8)))
                .containsExactly("", " " + ISA, "IEA*1", "\u001a\ufeffUNB+UNOA:2+5~6", "UNZ+1");
    }

    @Test
    void anIsaMayLackItsLastElement() throws IOException {
        List<String> segments = List.of(ISA.replace(">", ""), "GS*IN", "IEA*1");
        assertThat(segments(joined(segments, "~").getBytes(UTF_8))).isEqualTo(segments);
    }

    @Test
    void aFileWrappedAtAnyWidthHasTheSameSegmentsAndAWarning() throws IOException {
        List<String> edifact = List.of("UNA:+.? ", "UNB+UNOA:2+S+R", "NAD+O?'HARA?'S", "FTX+WHY??", "UNZ+1");
        String text = joined(edifact, "'") + joined(X12, "~") + joined(edifact.subList(1, 5), "'");
        for (int width = 20; width <= 80; width++) {
            byte[] bytes = text.replaceAll("(.{" + width + "})", "$1\r\n").getBytes(UTF_8);
            assertThat(segments(bytes))
                    .as("at %d", width)
                    .map(segment -> segment.replace("\r\n", ""))
                    .containsExactly(text.split("(?<!O\\?|A\\?)['~]"));
            assertThat(Scans.inspect(bytes, EDI).ruleDoubts())
                    .singleElement()
                    .extracting(Warning::message)
                    .asString()
                    .contains("wrapped");
        }
    }

    @Test
    void otherFilesAreReadAsUnderAutoWithTheQuoteAndTheEscape() throws IOException {
        SeparatorRule rule = EDI.withQuote("\"").withEscape("\\");
        for (String text : List.of(
                "",
                "ISA",
                "ISAAC NEWTON\nwrote this.\n",
                "ISA is a bus. It's old.\n",
                "ISA,Name,Date,a,b,c,d,e,f,g,h,i,j,k,l,m,n,o\n1,2\n",
                "ISA" + ",".repeat(17) + "\n",
                "UNA vez, en 'Madrid'.\n",
                "UNA...?!?\nDos\n",
                "UNA------\n",
                "UNB+ it's a university\n",
                "a note\n" + ISA + "~")) {
            ContentInspector inspector = Scans.inspect(text.getBytes(UTF_8), rule);
            assertThat(inspector.rule()).as(text).isEqualTo(SeparatorRule.AUTO.withOptionsOf(rule));
            assertThat(inspector.ruleDoubts()).isEmpty();
        }
        assertThat(Scans.inspect((ISA + "~").getBytes(UTF_8), rule).rule()).isEqualTo(SeparatorRule.parse("\\edi:~"));
    }

    @Test
    void aTerminatorBeyondAsciiDoesNotSwayTheCharset() throws IOException {
        List<String> sent = List.of(ISA, "GS*PO", "N1*ST*René", "N3*Main Street", "IEA*1");
        for (String terminator : List.of("\u0085", "¸", "ÿ", "º\r\n")) {
            assertThat(segments(joined(sent, terminator).getBytes(ISO_8859_1))).isEqualTo(sent);
        }
    }

    @Test
    void aDamagedHeaderIsWarnedOf() throws IOException {
        ContentInspector inspector = Scans.inspect("ISA*00*  *00*~GS*IN~".getBytes(UTF_8), EDI);
        assertThat(inspector.rule()).isEqualTo(SeparatorRule.AUTO);
        assertThat(inspector.ruleDoubts().get(0).message()).contains("gives no terminator");
    }

    @Test
    void theRuleIsCertainOnlyOnceNoFurtherByteCanChangeIt() throws IOException {
        for (String text : List.of(joined(X12, "~"), "UNA:+.? ~UNB+UNOA:2~", "\n\nUNB+UNOA:2'UNZ'", "ISAAC\n")) {
            byte[] bytes = text.getBytes(UTF_8);
            ContentInspector whole = Scans.inspect(bytes, EDI);
            assertThat(whole.isRuleCertain()).isTrue();
            for (int length = 0; length < bytes.length; length++) {
                ContentInspector head = Scans.inspect(Arrays.copyOf(bytes, length), EDI);
                assertThat(!head.isRuleCertain() || head.rule().equals(whole.rule()))
                        .as("%d bytes of %s", length, text)
                        .isTrue();
            }
        }
    }

    private static String joined(List<String> segments, String terminator) {
        return String.join(terminator, segments) + terminator;
    }

    private static List<String> segments(byte[] bytes) throws IOException {
        ContentInspector inspector = Scans.inspect(bytes, EDI);
        assertThat(inspector.detection().binary()).as("binary").isFalse();
        byte[] content = Arrays.copyOfRange(bytes, inspector.detection().bomLength(), bytes.length);
        return Scans.lines(content, inspector.detection().encoding(), Scans.stored(inspector.rule()), 7, 9).stream()
                .map(segment -> segment.get(0))
                .toList();
    }
}
