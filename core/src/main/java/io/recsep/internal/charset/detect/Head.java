package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.detect.Detection.Basis;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a file's first bytes show.
 *
 * @param detection null for text that extends ASCII, whose charset only the whole file can tell
 * @param full whether the file has {@link #BYTES} or more
 */
record Head(@Nullable Detection detection, Family family, List<Finding> findings, boolean full) {
    static final int BYTES = 8192;

    /** The kinds of file whose later bytes are searched in different ways. */
    enum Family {
        LIKE_ASCII,
        /** UTF-16 and UTF-32. */
        WIDE,
        EBCDIC,
        /** Their later bytes are not searched. */
        BINARY;

        static Family of(@Nullable Detection detection) {
            if (detection == null) {
                return LIKE_ASCII;
            }
            Charset charset = detection.charset();
            if (Encoding.isEbcdic(charset)) {
                return EBCDIC; // even if it is binary, since it may be read as text all the same
            }
            return detection.binary() ? BINARY : Reading.of(charset).isWide() ? WIDE : LIKE_ASCII;
        }
    }

    static Head of(byte[] bytes, CharsetChoice choice, boolean controlsAreData) {
        HeadDetector detector = new HeadDetector(choice, controlsAreData, bytes.length == BYTES);
        List<Finding> findings = new ArrayList<>();
        Detection detection = detector.detect(bytes, findings);
        String format = BinarySignatures.textThatCountsBytes(new String(bytes, ISO_8859_1));
        if (format != null) {
            findings.add(Finding.countsBytes(format));
        }
        return new Head(detection, Family.of(detection), findings, bytes.length == BYTES);
    }

    /** The result for a binary file, with the charset to read it in if it is read as text all the same. */
    static Detection binary(byte[] sample, CharsetChoice choice) {
        if (PhraseSelector.countNonAscii(sample) == 0) {
            return new Detection(UTF_8, 0, true, Basis.ASCII);
        }
        return Utf8Counts.of(sample).wellFormed()
                ? new Detection(UTF_8, 0, true, Basis.STRUCTURE)
                : new Detection(choice.fallback(), 0, true, Basis.WEAK_GUESS);
    }

    int bomLength() {
        return detection == null ? 0 : detection.bomLength();
    }

    boolean hasUtf8Bom() {
        return family == Family.LIKE_ASCII && bomLength() > 0 && charset().equals(UTF_8);
    }

    Reading reading() {
        return family == Family.WIDE ? Reading.of(charset()) : Reading.EIGHT_BIT;
    }

    /** Only for a head that has a detection. */
    private Charset charset() {
        return Objects.requireNonNull(detection).charset();
    }
}
