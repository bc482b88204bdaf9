package io.recsep.internal.charset.detect;

/** How likely words are in one language. Implementations are immutable. */
interface WordModel {
    /** The word's cost, which is infinite if the language cannot have the word. */
    double cost(Word word);
}
