package io.recsep.internal.detect;

import io.recsep.internal.detect.Verdict.Basis;
import java.nio.charset.Charset;
import org.mozilla.universalchardet.UniversalDetector;

/** Guesses the charset of text that is not Unicode. */
final class LegacyCharsets {
    private LegacyCharsets() {}

    static Guess guessEbcdic(byte[] head, CharsetChoice choice) {
        return new Guess(Charset.forName("IBM037"), Basis.WEAK_GUESS);
    }

    static Guess guess(byte[] excerpts, CharsetChoice choice) {
        UniversalDetector detector = new UniversalDetector();
        detector.handleData(excerpts);
        detector.dataEnd();
        String name = detector.getDetectedCharset();
        Charset charset = name == null || excerpts.length < 64
                ? null
                : CharsetNames.registered(name).orElse(null);
        if (charset != null
                && (choice.candidates().isEmpty() || choice.candidates().contains(charset))) {
            return new Guess(charset, Basis.GUESS);
        }
        return new Guess(
                choice.candidates().isEmpty()
                        ? choice.fallback()
                        : choice.candidates().get(0),
                Basis.WEAK_GUESS);
    }
}
