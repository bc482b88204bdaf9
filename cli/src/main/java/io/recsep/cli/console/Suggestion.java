package io.recsep.cli.console;

import java.util.Collection;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Suggests the known name that is closest to a mistyped one. */
public final class Suggestion {
    private static final double MIN_SIMILARITY = 0.45;

    private Suggestion() {}

    /** Returns text to append to a message, such as {@code ; did you mean --check?}. Empty if no name is close. */
    public static String didYouMean(String mistyped, Collection<String> known) {
        return known.stream()
                .max(Comparator.comparingDouble(name -> similarity(mistyped, name)))
                .filter(name -> similarity(mistyped, name) > MIN_SIMILARITY)
                .map(name -> "; did you mean " + name + "?")
                .orElse("");
    }

    /** The share of letter pairs that two names have in common. Spaces are added so that the two ends count too. */
    private static double similarity(String one, String other) {
        String first = " " + one + " ";
        String second = " " + other + " ";
        long shared = IntStream.range(1, first.length())
                .filter(end -> second.contains(first.substring(end - 1, end + 1)))
                .count();
        return 2.0 * shared / (first.length() + second.length() - 2);
    }
}
