package io.recsep.cli.console;

import java.util.Collection;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Finds what a mistyped name may have been meant for. */
public final class Suggestion {
    private static final double MIN_SIMILARITY = 0.45;

    private Suggestion() {}

    /** Returns the end of a sentence, such as {@code ; did you mean --check?}, or nothing if no name is close. */
    public static String didYouMean(String mistyped, Collection<String> known) {
        return known.stream()
                .max(Comparator.comparingDouble(name -> similarity(mistyped, name)))
                .filter(name -> similarity(mistyped, name) > MIN_SIMILARITY)
                .map(name -> "; did you mean " + name + "?")
                .orElse("");
    }

    /** The share of neighbouring pairs that two names have in common, counting their two ends as letters. */
    private static double similarity(String one, String other) {
        String first = " " + one + " ";
        String second = " " + other + " ";
        long shared = IntStream.range(1, first.length())
                .filter(end -> second.contains(first.substring(end - 1, end + 1)))
                .count();
        return 2.0 * shared / (first.length() + second.length() - 2);
    }
}
