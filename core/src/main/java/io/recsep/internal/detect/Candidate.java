package io.recsep.internal.detect;

import java.util.Arrays;

/** A charset that a file may be in, and what each language in it costs before any byte is seen. */
final class Candidate {
    final String charsetName;
    /** By {@link Language#index}; infinite for a language that is not written in this charset. */
    final double[] priors;
    /** The cost of the charset in any language. */
    final double prior;
    /** Each language's share of the charset's files. */
    final double[] shares;

    Candidate(String charsetName, double[] priors) {
        this.charsetName = charsetName;
        this.priors = priors;
        this.shares = new double[priors.length];
        double total = 0;
        for (int i = 0; i < priors.length; i++) {
            shares[i] = Math.exp(-priors[i]);
            total += shares[i];
        }
        for (int i = 0; i < priors.length; i++) {
            shares[i] /= total;
        }
        this.prior = -Math.log(total);
    }

    /** With the languages that the table lists for the charset, each at an extra cost. */
    static Candidate listed(String charsetName, double cost) {
        double[] priors = new double[Language.ALL.size()];
        for (Language language : Language.ALL) {
            priors[language.index] =
                    cost + language.rarity + language.charsets.getOrDefault(charsetName, Double.POSITIVE_INFINITY);
        }
        return new Candidate(charsetName, priors);
    }

    /** With every language, and their rarity counting only for the given part. */
    static Candidate inAnyLanguage(String charsetName, double cost, double rarityWeight) {
        double[] priors = new double[Language.ALL.size()];
        Arrays.fill(priors, cost);
        for (Language language : Language.ALL) {
            priors[language.index] += rarityWeight * language.rarity;
        }
        return new Candidate(charsetName, priors);
    }
}
