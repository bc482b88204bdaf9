package io.recsep.internal.lines;

import io.recsep.Separator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** How often each ending occurs, in the order first seen. */
public final class EndingCounts {
    /** Further kinds of ending are not counted. Only the rules {@code runs} and {@code paragraph} give so many. */
    private static final int MAX_KINDS = 256;

    private final Map<Separator, long[]> counts = new LinkedHashMap<>();
    private Separator latest = Separator.NONE;
    private long[] latestCount = new long[1];

    /** Ignores {@link Separator#NONE}. */
    public void add(Separator ending, long count) {
        if (!ending.equals(latest)) {
            if (ending.isNone() || (counts.size() == MAX_KINDS && !counts.containsKey(ending))) {
                return;
            }
            latest = ending;
            latestCount = counts.computeIfAbsent(ending, unused -> new long[1]);
        }
        latestCount[0] += count;
    }

    public Map<Separator, Long> toMap() {
        Map<Separator, Long> copy = new LinkedHashMap<>();
        counts.forEach((ending, count) -> copy.put(ending, count[0]));
        return copy;
    }

    /** The commonest ending; of equally common ones, the first seen. */
    public Optional<Separator> mostCommon() {
        return counts.entrySet().stream()
                .reduce((best, next) -> next.getValue()[0] > best.getValue()[0] ? next : best)
                .map(Map.Entry::getKey);
    }

    /** Turns {@code dominant} into a rule for the commonest ending, or into {@code auto} if there was no ending. */
    public SeparatorRule resolveDominant(SeparatorRule dominant) {
        return mostCommon()
                .map(ending -> SeparatorRule.of(List.of(ending)))
                .orElse(SeparatorRule.AUTO)
                .withOptionsOf(dominant);
    }

    /** The rule to scan with while counting a file's endings for {@code dominant}. */
    public static SeparatorRule countingRule(SeparatorRule dominant) {
        return SeparatorRule.AUTO.withQuote(dominant.quote()).withEscape(dominant.escape());
    }
}
