package io.recsep.internal.charset.detect;

import java.util.function.ToDoubleFunction;

/** A charset that a file may be in, with its prior for each language. */
final class CandidateCharset {
    final String charsetName;
    /** By {@link Language#index}; infinite for a language that is not written in this charset. */
    final double[] priors = new double[Language.ALL.size()];
    /** The prior of the charset over all languages together. */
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

    /** A candidate from languages.txt. A language whose row does not list the charset has the unlisted cost. */
    static CandidateCharset listed(String charsetName, double cost, double unlistedCost) {
        return new CandidateCharset(
                charsetName,
                language -> cost + language.rarity + language.charsets.getOrDefault(charsetName, unlistedCost));
    }

    /** A candidate for every language alike: a prior is the cost plus the language's rarity times the weight. */
    static CandidateCharset inAnyLanguage(String charsetName, double cost, double rarityWeight) {
        return new CandidateCharset(charsetName, language -> cost + rarityWeight * language.rarity);
    }
}
