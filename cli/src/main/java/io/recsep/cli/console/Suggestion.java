package io.recsep.cli.console;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Suggests the known name that is closest to a mistyped one. */
public final class Suggestion {
    private static final double MIN_SIMILARITY = 0.45;

    private Suggestion() {}

    /** Returns text to append to a message, such as {@code ; did you mean --check?}. Empty if no name is close. */
    public static String didYouMean(String mistyped, Collection<String> known) {
        return closest(mistyped, known, name -> name).map(Suggestion::question).orElse("");
    }

    /**
     * Returns the known name that is closest, if one is close.
     *
     * @param part gives the part of a known name to compare with
     */
    public static Optional<String> closest(String mistyped, Collection<String> known, UnaryOperator<String> part) {
        return known.stream()
                .max(Comparator.comparingDouble(name -> similarity(mistyped, part.apply(name))))
                .filter(name -> similarity(mistyped, part.apply(name)) > MIN_SIMILARITY);
    }

    public static String question(String name) {
        return "; did you mean " + name + "?";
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
