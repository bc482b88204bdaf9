package io.recsep.internal.charset.detect;

import static io.recsep.internal.charset.detect.Detections.detect;
import static io.recsep.internal.charset.detect.Detections.encode;
import static io.recsep.internal.charset.detect.Detections.join;
import static io.recsep.internal.charset.detect.Detections.raw;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.recsep.internal.charset.detect.Detection.Basis;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;

/** A file of any length is detected from a bounded sample, however its bytes are sliced (guarantee Bounded). */
class CharsetDetectorTest {
    @Provide
    Arbitrary<byte[]> files() {
        Arbitrary<byte[]> known = Arbitraries.of(
                raw("plain words\n"),
                raw("x".repeat(47)),
                raw("a longer run of ascii\n".repeat(400)),
                raw("\033[0m"),
                raw("\0"),
                raw("\357\273\277"),
                raw("café "),
                encode("größer €\n", "UTF-8"),
                encode("€".repeat(25_000), "UTF-8"),
                encode("Zażółć gęślą jaźń ", "ISO-8859-2"),
                encode("日本語の文章", "ISO-2022-JP"),
                encode("日本語の文章", "Shift_JIS"),
                encode("wide text\n", "UTF-16LE"),
                encode("wide text\r\n".repeat(900), "UTF-16LE"),
                raw("Köhler\n".repeat(3000)),
                encode("MAINFRAME TEXT ", "IBM037"));
        return Arbitraries.frequencyOf(
                        Tuple.of(5, known),
                        Tuple.of(1, Arbitraries.bytes().array(byte[].class).ofMaxSize(40)))
                .list()
                .ofMaxSize(6)
                .map((List<byte[]> parts) -> join(parts.toArray(byte[][]::new)));
    }

    @Property(tries = 400, seed = "1")
    void slicingChangesNothingAndBytesAfterDoneOnlyAddFindings(
            @ForAll("files") byte[] file, @ForAll long seed, @ForAll boolean controlsAreData) {
        Random random = new Random(seed);
        int longestSlice = 1 << random.nextInt(14);
        int askAt = random.nextInt(file.length + 1);
        CharsetDetector detector = new CharsetDetector(CharsetChoice.AUTO, controlsAreData);
        Detection whenDone = null;
        for (int at = 0; at < file.length; ) {
            int length = Math.min(file.length - at, random.nextInt(longestSlice + 1));
            detector.accept(file, at, length);
            if (at <= askAt && askAt < at + length) {
                assertThat(detector.result().bomLength()).isLessThanOrEqualTo(at + length);
            }
            if (whenDone == null && detector.isDone()) {
                whenDone = detector.result();
            }
            at += length;
        }

        Detection whole = detect(file, CharsetChoice.AUTO, controlsAreData);
        assertThat(detector.result()).isEqualTo(whole);
        if (whenDone != null) {
            assertThat(whenDone.encoding()).isEqualTo(whole.encoding());
            assertThat(whenDone.bomLength()).isEqualTo(whole.bomLength());
            assertThat(whenDone.binary()).isEqualTo(whole.binary());
        }
    }

    @Example
    void theFirstAccentMayComeAfterMoreThanTwoGigabytes() {
        byte[] ascii = raw("plain ascii\n".repeat(10_000));
        CharsetDetector detector = new CharsetDetector(CharsetChoice.AUTO, false);
        for (long sent = 0; sent <= Integer.MAX_VALUE; sent += ascii.length) {
            detector.accept(ascii, 0, ascii.length);
        }
        assertThat(detector.isDone()).isFalse();
        assertThat(detector.result()).isEqualTo(new Detection(UTF_8, 0, false, Basis.ASCII));

        byte[] late = encode("Příliš žluťoučký kůň\n", "windows-1250");
        detector.accept(late, 0, late.length);

        assertThat(detector.result().charset()).hasToString("windows-1250");
    }

    @Example
    void anAccentOrEscapeIsSeenAtEveryPlaceInAStride() {
        byte[] after = raw("y".repeat(2000));
        for (int at = 9000; at < 9070; at++) {
            byte[] before = raw("x".repeat(at));
            assertThat(detect(join(before, raw(" £ "), after)).charset()).hasToString("windows-1252");
            assertThat(detect(join(before, encode("日本", "ISO-2022-JP"), after)).charset())
                    .hasToString("ISO-2022-JP");
        }
    }

    @Example
    void isDoneOnceItHasEnoughEvidence() {
        for (byte[] file : List.of(
                encode("MAINFRAME TEXT ".repeat(1000), "IBM037"),
                encode("wide\n".repeat(1000), "UTF-16LE"),
                new byte[10_000])) {
            CharsetDetector detector = new CharsetDetector(CharsetChoice.AUTO, false);
            detector.accept(file, 0, file.length);
            assertThat(detector.isDone()).isTrue();
        }
    }

    @Example
    void utf8IsDoneOnlyIfItIsDeclared() {
        byte[] file = encode("\uFEFF" + "größer\n".repeat(50_000), "UTF-8");
        for (CharsetChoice choice : List.of(CharsetChoice.AUTO, CharsetChoice.of(UTF_8))) {
            CharsetDetector detector = new CharsetDetector(choice, false);
            detector.accept(file, 0, file.length);
            assertThat(detector.isDone()).isEqualTo(choice.declared() != null);
        }
    }
}
