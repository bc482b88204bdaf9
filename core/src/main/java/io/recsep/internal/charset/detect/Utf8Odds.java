package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.List;

/** Tells lines of UTF-8 from legacy lines that are valid UTF-8 by chance, as short ones often are in GBK or TIS-620. */
final class Utf8Odds {
    /** Chance gives characters from all over Unicode, while real text stays in one alphabet. */
    private static final double ODD_CHARACTER = 9;

    /** How much less valid lines must cost as UTF-8 than in the legacy charset, so as not to be valid by chance. */
    private static final double CLEAR_LEAD = 3;

    private Utf8Odds() {}

    /** The lead that shows lines to be UTF-8. The more legacy lines there are, the more are valid by chance. */
    static double clearLead(long legacyLines) {
        return CLEAR_LEAD + Math.log1p((double) legacyLines);
    }

    /** How much less the lines cost as UTF-8 than in the legacy charset: all together, or the best one alone. */
    static double leadOver(Charset legacy, List<byte[]> lines) {
        CandidateCharset inUtf8 = CandidateCharset.inAnyLanguage(UTF_8.name(), 0, 1);
        // The file's other lines have shown that this charset and its language are in use.
        CandidateCharset inLegacy = CandidateCharset.inAnyLanguage(legacy.name(), 0, 0);
        double best = Double.NEGATIVE_INFINITY;
        double sum = 0;
        for (byte[] line : lines) {
            CandidateRanking ranking = new CandidateRanking(PhraseSelector.of(line));
            double lead = ranking.costInAnyScript(inLegacy)
                    - ranking.add(inUtf8)
                    - ODD_CHARACTER * oddCharacters(new String(line, UTF_8));
            best = Math.max(best, lead);
            sum += lead;
        }
        return best > 0 ? Math.max(best, sum) : best;
    }

    /** An emoji counts as minus one: the language models overrate its cost, and chance hardly ever gives one. */
    private static int oddCharacters(String text) {
        int count = 0;
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            boolean inWord = (at > 0 && text.charAt(at - 1) >> 7 == c >> 7)
                    || (at + 1 < text.length() && text.charAt(at + 1) >> 7 == c >> 7);
            boolean alphabet = c >= 0x370 && c < 0x1E00 && inWord && Character.isDefined(c);
            count += c >= 0xD83C && c <= 0xD83E ? -1 : alphabet || isEveryday(c) ? 0 : 1;
        }
        return count;
    }

    /** European and Vietnamese letters, punctuation and symbols, and common East Asian characters. */
    private static boolean isEveryday(char c) {
        return (c < 0x180 && !PunctuationCosts.isInvalid(c))
                || "ơưșțȘȚ\uFE0F\uFEFF".indexOf(c) >= 0
                || (c >= 0x1EA0 && c < 0x1F00)
                || (c >= 0x2000 && c < 0x2800)
                || Character.isLowSurrogate(c)
                || CommonCjkCharacters.isCommon(c);
    }
}
