package io.recsep.internal.charset.detect;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Scores the words of one file's sample, as each charset decodes it. It tries each language, allowing some foreign
 * words, and also a mixture of all languages, as in a table of names. The ASCII words nearby hint at the language.
 */
final class LanguageScorer {
    private static final double FOREIGN_WORD = 2;
    private static final double MIXTURE = 1.5;
    /** The most that the ASCII words can lower a language's cost. */
    private static final double MAX_CONTEXT_BONUS = 10;
    /** The most that they can make a language cost above English: they may be English markup or column names. */
    private static final double FOREIGN_CONTEXT = 2.5;

    /** The share of ASCII words that are in the file's own language. */
    private static final double NATIVE_CONTEXT = 0.6;

    private static final int ENGLISH = 0;

    private final Map<Word, WordOdds> oddsByWord = new HashMap<>();
    private final double[] contextCosts = new double[Language.ALL.size()];

    LanguageScorer(List<Word> context) {
        for (Word word : context) {
            if (word.letters().length() > 1) {
                WordOdds wordOdds = oddsOf(word);
                for (int i = 0; i < contextCosts.length; i++) {
                    contextCosts[i] -= Math.log(NATIVE_CONTEXT * wordOdds.odds[i] + 1 - NATIVE_CONTEXT);
                }
            }
        }
        double asEnglish = Math.max(-MAX_CONTEXT_BONUS, Math.min(0, contextCosts[ENGLISH])) + FOREIGN_CONTEXT;
        for (int i = 0; i < contextCosts.length; i++) {
            contextCosts[i] = Math.max(-MAX_CONTEXT_BONUS, Math.min(asEnglish, contextCosts[i]));
        }
    }

    /** The cost of the words in the language that suits them best, with the candidate's prior. */
    double cost(List<Word> words, CandidateCharset candidate) {
        double[] costs = new double[contextCosts.length];
        double shared = 0;
        double mixture = candidate.prior + (MIXTURE + Math.min(0, contextCosts[ENGLISH]));
        for (Word word : words) {
            WordOdds wordOdds = oddsOf(word);
            shared += wordOdds.base;
            if (word.ascii()) {
                continue;
            }
            mixture += wordOdds.inMixture;
            for (int i = 0; i < costs.length; i++) {
                costs[i] += Math.min(wordOdds.inMixture + FOREIGN_WORD, wordOdds.costs[i]);
            }
        }
        double best = mixture;
        for (int i = 0; i < costs.length; i++) {
            best = Math.min(best, candidate.priors[i] + contextCosts[i] + costs[i]);
        }
        return shared + best;
    }

    /** The share of the non-ASCII words that fit no language, by their letters, from 0 to 1. */
    double gibberishShare(List<Word> words) {
        double all = 0;
        double unknown = 0;
        for (Word word : words) {
            if (!word.ascii()) {
                all += word.letters().length();
                unknown += oddsOf(word).plausible ? 0 : word.letters().length();
            }
        }
        return all == 0 ? 0 : unknown / all;
    }

    private WordOdds oddsOf(Word word) {
        return oddsByWord.computeIfAbsent(word, WordOdds::new);
    }

    /** A word's chance in each language, as odds against a base cost so that long words do not underflow. */
    private static final class WordOdds {
        private static final double ASCII_ENGLISH_SHARE = 0.3;
        private static final double ASCII_OTHER_SHARE = 0.025;

        final double[] odds = new double[Language.ALL.size()];
        /** The word's cost in each language, above its least cost. */
        final double[] costs = new double[odds.length];
        /** For an ASCII word, its cost in no language in particular; otherwise its least cost. */
        final double base;
        /** The cost above the base in a mixture of languages, including those that the table lacks. */
        final double inMixture;

        final boolean plausible;

        WordOdds(Word word) {
            double unknown = unknownCost(word);
            double least = unknown;
            for (Language language : Language.ALL) {
                costs[language.index] = language.cost(word);
                least = Math.min(least, costs[language.index]);
            }
            double unknownOdds = Math.exp(least - unknown);
            double mean = 0;
            double mixed = unknownOdds;
            for (int i = 0; i < odds.length; i++) {
                costs[i] -= least;
                odds[i] = costs[i] == Double.POSITIVE_INFINITY ? 0 : Math.exp(-costs[i]);
                mean += odds[i] * (i == ENGLISH ? ASCII_ENGLISH_SHARE : ASCII_OTHER_SHARE);
                mixed += odds[i] * Language.ALL.get(i).share;
            }
            inMixture = -Math.log(mixed);
            plausible = least < maxPlausibleCost(word);
            double scale = word.ascii() ? mean + unknownOdds : 1;
            for (int i = 0; i < odds.length; i++) {
                odds[i] /= scale;
            }
            base = least - Math.log(scale);
        }

        /** About one and a half times the usual cost of a word of that length. */
        private static double maxPlausibleCost(Word word) {
            return 6 + word.letters().length() * (word.script() == Script.EAST_ASIAN ? 11.5 : 4.2);
        }

        /** The cost of letters drawn at random. */
        private static double unknownCost(Word word) {
            double cost = 7;
            for (int i = 0; i < word.letters().length(); i++) {
                cost += word.letters().charAt(i) < 0x80 ? 3 : word.script() == Script.EAST_ASIAN ? 15 : 7;
            }
            return cost;
        }
    }
}
