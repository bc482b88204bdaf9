package io.recsep.internal.charset.detect;

/** A charset that a file may be in, and what each language in it costs before any byte is seen. */
final class CandidateCharset {
    final String charsetName;
    /** By {@link Language#index}; infinite for a language that is not written in this charset. */
    final double[] priors;
    /** The cost of the charset in any language. */
    final double prior;

    private CandidateCharset(String charsetName, double[] priors) {
        this.charsetName = charsetName;
        this.priors = priors;
        double total = 0;
        for (double cost : priors) {
            total += Math.exp(-cost);
        }
        this.prior = -Math.log(total);
    }

    /** With the languages that the table lists for the charset at an extra cost, and the others at theirs. */
    static CandidateCharset listed(String charsetName, double cost, double unlistedCost) {
        double[] priors = new double[Language.ALL.size()];
        for (Language language : Language.ALL) {
            priors[language.index] = cost + language.rarity + language.charsets.getOrDefault(charsetName, unlistedCost);
        }
        return new CandidateCharset(charsetName, priors);
    }

    /** With every language, and their rarity counting only for the given part. */
    static CandidateCharset inAnyLanguage(String charsetName, double cost, double rarityWeight) {
        double[] priors = new double[Language.ALL.size()];
        for (Language language : Language.ALL) {
            priors[language.index] = cost + rarityWeight * language.rarity;
        }
        return new CandidateCharset(charsetName, priors);
    }
}
