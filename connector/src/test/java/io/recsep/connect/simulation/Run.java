package io.recsep.connect.simulation;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** One seed's random numbers, clock and trace. Nothing else in a simulation is random or timed. */
final class Run {
    private static final long START_MILLIS = 1_700_000_000_000L;

    /** Faults that do harm only together. One seed in four has just one of these sets. */
    private static final List<Set<Fault>> PARTNERS = List.of(
            Set.of(Fault.IO_ERROR, Fault.REBALANCE, Fault.KILL),
            Set.of(Fault.IO_ERROR, Fault.STALL),
            Set.of(Fault.REFUSED_RECORD),
            Set.of(Fault.STALE_STAT, Fault.RACING_USER),
            Set.of(Fault.REFUSED_RECORD, Fault.TOLERANCE_CHANGE),
            Set.of(Fault.COOPERATIVE_REBALANCE, Fault.RESTART, Fault.KILL),
            Set.of(Fault.POWER_CUT, Fault.STALL, Fault.KILL));

    final Set<Fault> faults = EnumSet.noneOf(Fault.class);
    private final SplittableRandom random;
    private final Consumer<String> trace;
    private long millis = START_MILLIS;
    private long ticks;
    private boolean calm;

    /** @param trace null for none */
    Run(long seed, Consumer<String> trace) {
        this.random = new SplittableRandom(seed);
        this.trace = trace;
        int rarity = pick(2, 2, 3, 5);
        for (Fault fault : Fault.values()) {
            // What an operator does can excuse a loss, so most seeds have little of it.
            if (oneIn(fault.compareTo(Fault.GROUP_CHANGE) < 0 ? rarity : 2 * rarity)) {
                faults.add(fault);
            }
        }
        if (seed % 4 == 0) {
            faults.clear();
            faults.addAll(pick(PARTNERS));
        }
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    boolean oneIn(int times) {
        return below(times) == 0;
    }

    long bits() {
        return random.nextLong();
    }

    int pick(int... choices) {
        return choices[below(choices.length)];
    }

    <T> T pick(List<? extends T> choices) {
        return choices.get(below(choices.size()));
    }

    boolean strikes(Fault fault, int onceIn) {
        boolean strikes = !calm && faults.contains(fault) && oneIn(onceIn);
        if (strikes) {
            trace("! %s", fault);
        }
        return strikes;
    }

    /** No fault strikes from now on. */
    void calmDown() {
        calm = true;
        trace("the faults stop");
    }

    boolean isCalm() {
        return calm;
    }

    long millis() {
        return millis;
    }

    void advance(long by) {
        millis += by;
    }

    /** A file time that is later than every one before it. */
    long nanos() {
        return millis * 1_000_000 + ++ticks;
    }

    @SuppressWarnings("AnnotateFormatMethod")
    void trace(String format, Object... values) {
        if (trace != null) {
            trace.accept((millis - START_MILLIS) + " " + format.formatted(values));
        }
    }

    @SuppressWarnings("AnnotateFormatMethod")
    static void require(boolean holds, String format, Object... values) {
        if (!holds) {
            throw new AssertionError(format.formatted(values));
        }
    }
}
