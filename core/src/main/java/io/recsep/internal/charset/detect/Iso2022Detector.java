package io.recsep.internal.charset.detect;

import static io.recsep.internal.charset.detect.ControlCharacters.ESC;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.recsep.internal.charset.CharsetNames;
import io.recsep.internal.charset.Encoding;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Detects ISO-2022, the 7-bit charsets that switch to East Asian characters with escape sequences. */
final class Iso2022Detector {
    private Iso2022Detector() {}

    /** Null if none fits. The sample starts at an escape sequence that ISO-2022 uses and terminal output does not. */
    static @Nullable Charset detect(byte[] sample) {
        for (String name : namesFor(sample)) {
            Charset charset = CharsetNames.lookup(name).orElse(null);
            if (charset != null && fits(Encoding.of(charset), sample)) {
                return charset;
            }
        }
        return null;
    }

    /**
     * The index of the first whole run of Japanese characters, or of a designator for Korean or Chinese, or -1. A
     * printer's {@code ESC $} never looks so.
     */
    static int indexOfText(Block block, int from) {
        int to = block.length();
        for (int at = block.indexOfEither(from, to, ESC, ESC);
                at < to;
                at = block.indexOfEither(at + 1, to, ESC, ESC)) {
            if (block.at(at + 1) == '$' && block.at(at + 2) == ')' && "ACG".indexOf(block.at(at + 3)) >= 0) {
                return at;
            } else if (block.at(at + 1) == '$' && (block.at(at + 2) == 'B' || block.at(at + 2) == '@')) {
                int end = at + 3;
                while (block.at(end) > ' ' && block.at(end) < 0x7F) {
                    end++;
                }
                if (end > at + 3 && (end - at) % 2 == 1 && block.at(end) == ESC && block.at(end + 1) == '(') {
                    return at;
                }
            }
        }
        return -1;
    }

    private static List<String> namesFor(byte[] sample) {
        if (sample.length < 4) {
            return List.of();
        }
        if (sample[2] != ')') {
            boolean supplementaryKanji = new String(sample, US_ASCII).contains("\033$(D");
            return supplementaryKanji ? List.of("ISO-2022-JP-2") : List.of("ISO-2022-JP", "ISO-2022-JP-2");
        }
        return switch (sample[3]) {
            case 'C' -> List.of("ISO-2022-KR");
            case 'A' -> List.of("x-ISO-2022-CN-GB");
            case 'G' -> List.of("x-ISO-2022-CN-CNS");
            default -> List.of();
        };
    }

    private static boolean fits(Encoding encoding, byte[] sample) {
        int whole = encoding.boundary(sample, 0, sample.length);
        whole = encoding.after(sample, 0, whole).partEnd(sample, whole, sample.length);
        String text = encoding.decode(sample, 0, whole);
        long faults = text.chars().filter(c -> c == SampleDecoder.UNDECODABLE).count();
        long wide = text.chars().filter(c -> c >= 0x80).count() - faults;
        return faults * 10 <= wide;
    }
}
