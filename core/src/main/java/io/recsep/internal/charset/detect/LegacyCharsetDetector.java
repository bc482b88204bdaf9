package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.internal.charset.CharsetNames;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mozilla.universalchardet.UniversalDetector;

/** Guesses among the ASCII-compatible legacy charsets, by which one decodes to text most like some language. */
final class LegacyCharsetDetector {
    /** A bonus for windows-1252: most legacy files are in it, and often a word or two is all the evidence. */
    private static final double WESTERN_ADVANTAGE = 1.5;
    /** The cost of windows-1252 for other languages, whose names are often saved in it without the letters it lacks. */
    private static final double WESTERN_UNLISTED_COST = 3;

    private static final int SECOND_OPINION_MIN_BYTES = 32;
    private static final double MAX_GIBBERISH = 0.6;
    private static final int MIN_BYTES_FOR_GIBBERISH = 64;

    /** Microsoft's extensions, and the standards that they extend. */
    private static final Map<String, String> STANDARDS = Map.of(
            "windows-31j", "Shift_JIS", "x-windows-949", "EUC-KR", "x-windows-950", "Big5", "x-windows-874", "TIS-620");

    private static final List<CandidateCharset> LISTED = listed();

    private LegacyCharsetDetector() {}

    /**
     * Guesses from the excerpts around a file's non-ASCII bytes. Damaged UTF-8 competes too, if enough of it is valid.
     *
     * @param partial whether the file may have non-ASCII bytes beyond the excerpts
     */
    static LegacyGuess guess(byte[] excerpts, boolean partial, CharsetChoice choice) {
        PhraseSelector phrases = PhraseSelector.of(excerpts);
        CandidateRanking ranking = new CandidateRanking(phrases);
        ranking.addAll(candidates(choice, Utf8Counts.of(excerpts).possible()));
        CandidateRanking.Ranked winner = ranking.winner();
        if (winner == null) {
            return new LegacyGuess(choice.fallback(), false, LegacyGuess.Fit.TEXT);
        }
        // Text in a charset that the candidates leave out would be noise in all of them.
        LegacyGuess.Fit fit = choice.candidates().isEmpty()
                ? LegacyGuess.Fit.of(winner.cost, phrases.selected().length)
                : LegacyGuess.Fit.TEXT;
        double gibberish = ranking.gibberishShare(winner);
        boolean clear = ranking.hasClearLead(winner) && gibberish <= MAX_GIBBERISH / 2;
        boolean undecodable = winner.sample.invalidCharacters() * 8 > PhraseSelector.countNonAscii(phrases.selected())
                && !winner.charset.equals(UTF_8);
        if (!choice.candidates().isEmpty()) {
            return new LegacyGuess(undecodable ? choice.fallback() : winner.charset, clear && !undecodable, fit);
        }
        Charset charset = winner.charset;
        if (undecodable || (gibberish > MAX_GIBBERISH && phrases.selected().length > MIN_BYTES_FOR_GIBBERISH)) {
            charset = secondOpinion(excerpts).orElse(choice.fallback());
        } else if (!clear && !winner.sample.allLatin()) {
            charset = secondOpinion(excerpts).filter(ranking::isClose).orElse(charset);
        }
        if (!partial && !charset.equals(choice.fallback())) {
            charset = standard(charset, excerpts);
        }
        return new LegacyGuess(charset, clear && !undecodable, fit);
    }

    private static List<CandidateCharset> candidates(CharsetChoice choice, boolean mayBeUtf8) {
        List<CandidateCharset> candidates = new ArrayList<>();
        for (Charset charset : choice.candidates()) {
            // The operator named these charsets, so how rare a language is in the world matters little.
            candidates.add(CandidateCharset.inAnyLanguage(charset.name(), 0.3 * candidates.size(), 0.2));
        }
        if (candidates.isEmpty()) {
            if (!choice.fallback().equals(CharsetChoice.AUTO.fallback())) {
                candidates.add(CandidateCharset.inAnyLanguage(choice.fallback().name(), -WESTERN_ADVANTAGE, 0.2));
            }
            candidates.addAll(LISTED);
        }
        if (mayBeUtf8) {
            candidates.add(CandidateCharset.inAnyLanguage(UTF_8.name(), 0, 1));
        }
        return candidates;
    }

    /** Asks juniversalchardet, which has larger tables for non-Latin scripts but is poor on Latin or a few bytes. */
    private static Optional<Charset> secondOpinion(byte[] excerpts) {
        if (PhraseSelector.countNonAscii(excerpts) < SECOND_OPINION_MIN_BYTES) {
            return Optional.empty();
        }
        UniversalDetector detector = new UniversalDetector();
        detector.handleData(excerpts);
        detector.dataEnd();
        String name = detector.getDetectedCharset();
        if (name == null || name.equalsIgnoreCase("windows-1252") || name.startsWith("UTF")) {
            return Optional.empty();
        }
        return CharsetNames.lookup(name.startsWith("MAC") ? "x-" + name : name);
    }

    /** Returns the standard charset, such as Shift_JIS for windows-31j, if the file uses none of the extensions. */
    private static Charset standard(Charset extended, byte[] excerpts) {
        String name = STANDARDS.get(extended.name());
        Charset standard = name == null ? null : CharsetNames.lookup(name).orElse(null);
        if (standard == null
                || SampleDecoder.decode(excerpts, standard).chars().anyMatch(PunctuationCosts::isInvalid)) {
            return extended;
        }
        return standard;
    }

    private static List<CandidateCharset> listed() {
        Set<String> names = new LinkedHashSet<>();
        for (Language language : Language.ALL) {
            names.addAll(language.charsets.keySet());
        }
        List<CandidateCharset> candidates = new ArrayList<>();
        for (String name : names) {
            boolean western = name.equals("windows-1252");
            double unlistedCost = western ? WESTERN_UNLISTED_COST : Double.POSITIVE_INFINITY;
            candidates.add(CandidateCharset.listed(name, western ? -WESTERN_ADVANTAGE : 0, unlistedCost));
        }
        candidates.sort((a, b) -> Double.compare(a.prior, b.prior));
        return List.copyOf(candidates);
    }
}
