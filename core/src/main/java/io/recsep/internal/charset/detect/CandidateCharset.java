package io.recsep.internal.charset.detect;

import java.util.function.ToDoubleFunction;

/** A charset that a file may be in, and what each language in it costs before any byte is seen. */
final class CandidateCharset {
    final String charsetName;
    /** By {@link Language#index}; infinite for a language that is not written in this charset. */
    final double[] priors = new double[Language.ALL.size()];
    /** The cost of the charset in any language. */
    final double prior;

    private CandidateCharset(String charsetName, ToDoubleFunction<Language> priorOf) {
        this.charsetName = charsetName;
        double total = 0;
        for (Language language : Language.ALL) {
            priors[language.index] = priorOf.applyAsDouble(language);
            total += Math.exp(-priors[language.index]);
        }
        this.prior = -Math.log(total);
    }

    /** With the languages that the table lists for the charset at an extra cost, and the others at theirs. */
    static CandidateCharset listed(String charsetName, double cost, double unlistedCost) {
        return new CandidateCharset(
                charsetName,
                language -> cost + language.rarity + language.charsets.getOrDefault(charsetName, unlistedCost));
    }

    /** With every language, and their rarity counting only for the given part. */
    static CandidateCharset inAnyLanguage(String charsetName, double cost, double rarityWeight) {
        return new CandidateCharset(charsetName, language -> cost + rarityWeight * language.rarity);
    }
}
