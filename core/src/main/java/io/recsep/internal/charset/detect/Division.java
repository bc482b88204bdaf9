package io.recsep.internal.charset.detect;

import java.lang.Character.UnicodeScript;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The cheapest way to divide bytes into parts that each have one {@link Reading}, found with Viterbi's algorithm. Each
 * character costs what {@link CharacterCosts} says, and each change of reading costs extra. This is slow, so it is for
 * a few kilobytes at a time.
 */
record Division(List<Stretch> parts, double cost) {
    /** Files are mostly joined after a line feed. */
    private static final double JOIN_AFTER_LINE = 7;
    /** After a few 8-bit lines, wide text often goes on. A wide part needs no such help: it has a NUL. */
    private static final double RETURN_AFTER_LINE = 2;

    private static final double JOIN_IN_LINE = 24;
    /** A BOM speaks for a join, so it takes cost off. */
    private static final double BOM_AT_JOIN = -4;

    private static final double INTO_OR_OUT_OF_DATA = 13;
    private static final double DATA_BYTE = Math.log(256);
    private static final double UTF8_BYTE = 2.6;
    private static final double REPEATED_BYTE = 0.2;
    /** A NUL that is the argument of a printer's code, or the first of a run that a crash has left. */
    private static final double EXPECTED_NUL = 2;
    /** A C program may leave a string's terminator after the last line, or after each. */
    private static final double FINAL_NUL = 5;

    private static final double NUL_AFTER_LINE = 9;

    private static final double STRAY_NUL = 14;

    private static final double NO_FINAL_BREAK = 3;
    /** A last byte 0A is seldom anything but a line feed. */
    private static final double HIDDEN_FINAL_BREAK = 8;

    /** A range may end inside a character, but a file seldom does. */
    private static final double BYTE_OF_CUT = 1.5;

    private static final double BYTE_OF_LAST_CUT = 7;

    private static final int BOM = 0xFEFF;
    /** A pattern goes on where so many bytes are the same as those at most {@link #LONGEST_PERIOD} bytes before. */
    private static final int MATCHED_BYTES = 4;

    private static final int LONGEST_PERIOD = 12;
    private static final int LONGEST_BOM = 4;
    private static final int LONGEST_CHARACTER = 4;
    private static final Reading[] READINGS = Reading.values();

    /** Divides a range that starts in one of the {@code first} readings, and may change to the {@code later} ones. */
    static Division of(Block block, int from, int to, Set<Reading> first, Set<Reading> later) {
        Search search = new Search(block, to);
        for (Reading reading : first) {
            int last = from <= LONGEST_BOM ? '\n' : reading.unitAt(block, from - reading.unit);
            search.keep(new Path(reading, from, null, from, 0, last, -1, UnicodeScript.COMMON, -1));
        }
        for (int at = from; at < to; at++) {
            search.goOnFrom(at, later);
        }
        Path best = search.cheapestAtEnd();
        List<Stretch> parts = new ArrayList<>();
        for (Path path = best; path != null; path = path.earlier) {
            parts.add(new Stretch(path.reading, path.from, path.to));
        }
        Collections.reverse(parts);
        return new Division(parts, search.costAtEnd(best));
    }

    Stretch first() {
        return parts.get(0);
    }

    long rareCharacters(Block block) {
        return parts.stream().mapToLong(part -> part.rareCharacters(block)).sum();
    }

    boolean hasData() {
        return parts.stream().anyMatch(part -> part.reading() == Reading.DATA);
    }

    /**
     * A division of the bytes up to the index {@code to}, whose last part starts at {@code from}.
     *
     * @param earlier the division of the bytes before that part
     * @param last the latest character, or -1 for bytes that are none. A part starts as if after a line feed.
     * @param script that of the part's latest character that has one
     * @param nulPlace the character before the part's latest NUL, or 0 if a line break followed that NUL
     */
    private record Path(
            Reading reading,
            int from,
            @Nullable Path earlier,
            int to,
            double cost,
            int last,
            int beforeLast,
            UnicodeScript script,
            int nulPlace) {
        double costAfterChangeTo(Reading next) {
            if (reading == Reading.DATA || next == Reading.DATA) {
                return cost + INTO_OR_OUT_OF_DATA;
            }
            boolean returns =
                    !reading.isWide() && earlier != null && earlier.reading == next && earlier.to > earlier.from;
            return cost + (last != '\n' ? JOIN_IN_LINE : returns ? RETURN_AFTER_LINE : JOIN_AFTER_LINE);
        }

        Path changeTo(Reading next) {
            return new Path(next, to, this, to, costAfterChangeTo(next), '\n', -1, UnicodeScript.COMMON, -1);
        }

        Path plus(int c, int length, double extra) {
            return new Path(reading, from, earlier, to + length, cost + extra, c, last, script, nulPlace);
        }

        /** The text goes on after a NUL as if it were not there. Another in the same place is free. */
        Path plusNul(int place, double ifFirst) {
            double total = cost + (place == nulPlace ? 0 : ifFirst);
            return new Path(reading, from, earlier, to + reading.unit, total, last, beforeLast, script, place);
        }

        Path plusCharacter(int c, int length) {
            UnicodeScript own = CharacterCosts.script(c);
            boolean changes = own != UnicodeScript.COMMON && own != script;
            double total =
                    cost + CharacterCosts.of(c, last, beforeLast) + (changes ? CharacterCosts.ofNewScript(c, last) : 0);
            int before = c == '\n' && last == '\r' ? beforeLast : last; // CRLF counts as one character
            return new Path(reading, from, earlier, to + length, total, c, before, changes ? own : script, nulPlace);
        }
    }

    @SuppressWarnings("EnumOrdinal") // only as an index into arrays that are never stored
    private static final class Search {
        private final Block block;
        private final int end;
        private final boolean endsFile;
        /** The cheapest path in each reading, for the few indexes that the next characters can end at. */
        private final @Nullable Path[][] paths = new Path[LONGEST_CHARACTER + 1][READINGS.length];

        Search(Block block, int end) {
            this.block = block;
            this.end = end;
            endsFile = block.last() && end == block.length();
        }

        void keep(Path path) {
            @Nullable Path[] rivals = paths[path.to % paths.length];
            Path rival = rivals[path.reading.ordinal()];
            if (rival == null || path.cost < rival.cost) {
                rivals[path.reading.ordinal()] = path;
            }
        }

        void goOnFrom(int at, Set<Reading> later) {
            @Nullable Path[] here = paths[at % paths.length];
            for (Path path : here) {
                if (path != null) {
                    keep(step(path));
                }
            }
            for (Reading next : later) {
                Path source = null;
                for (Path path : here) {
                    if (path != null
                            && (source == null || path.costAfterChangeTo(next) < source.costAfterChangeTo(next))) {
                        source = path;
                    }
                }
                if (source != null && source.reading != next) {
                    keep(step(source.changeTo(next)));
                }
            }
            Arrays.fill(here, null);
        }

        Path cheapestAtEnd() {
            Path best = null;
            for (Path path : paths[end % paths.length]) {
                best = path != null && (best == null || costAtEnd(path) < costAtEnd(best)) ? path : best;
            }
            return Objects.requireNonNull(best);
        }

        double costAtEnd(Path path) {
            if (!endsFile || path.last == '\n' || path.last == '\r') {
                return path.cost;
            }
            return path.cost + (block.at(end - 1) == '\n' ? HIDDEN_FINAL_BREAK : NO_FINAL_BREAK);
        }

        private Path withNextCharacter(Path path) {
            Reading reading = path.reading;
            int at = path.to;
            if (reading == Reading.DATA) {
                return path.plus(-1, 1, DATA_BYTE);
            } else if (at + reading.unit > end) {
                return withCutCharacter(path);
            }
            int c = reading.unitAt(block, at);
            int next = reading.unitAt(block, at + reading.unit);
            if (c == 0) {
                return path.plusNul(
                        path.last != '\r' && (next == '\n' || next == '\r') ? 0 : path.last, costOfNul(path, next));
            } else if (c == BOM && path.last == '\n') {
                return path.plus('\n', reading.unit, at == path.from ? BOM_AT_JOIN : 0);
            } else if (reading.unit == 2 && Character.isHighSurrogate((char) c)) {
                if (at + 4 > end) {
                    return withCutCharacter(path);
                } else if (Character.isLowSurrogate((char) next)) {
                    return path.plusCharacter(Character.toCodePoint((char) c, (char) next), 4);
                }
            } else if (reading.unit == 1 && c >= 0x80) {
                int length = Utf8Counts.prefixEnd(block.bytes(), at, end) - at;
                return length == Utf8Counts.lengthOf(c)
                        ? path.plus(c, length, length * UTF8_BYTE)
                        : path.plusCharacter(CharacterCosts.LEGACY + c, 1);
            }
            return path.plusCharacter(c, reading.unit);
        }

        /** A pattern that goes on, as in a rule or in padding, is no evidence of any reading that it is valid in. */
        private Path step(Path path) {
            Path longer = withNextCharacter(path);
            int latest = longer.to - MATCHED_BYTES;
            boolean repeats = false;
            for (int earlier = latest - MATCHED_BYTES; earlier >= Math.max(0, latest - LONGEST_PERIOD); earlier -= 2) {
                repeats |= Arrays.equals(
                        block.bytes(), earlier, earlier + MATCHED_BYTES, block.bytes(), latest, longer.to);
            }
            int length = longer.to - path.to;
            double cost = longer.cost - path.cost;
            boolean saves =
                    path.reading != Reading.DATA && cost > length * REPEATED_BYTE && cost < CharacterCosts.IMPOSSIBLE;
            boolean isNul = path.reading.unitAt(block, path.to) == 0;
            return repeats && saves && !isNul ? path.plus(longer.last, length, length * REPEATED_BYTE) : longer;
        }

        private Path withCutCharacter(Path path) {
            int length = end - path.to;
            return path.plus(-1, length, length * (endsFile ? BYTE_OF_LAST_CUT : BYTE_OF_CUT));
        }

        private double costOfNul(Path path, int next) {
            int at = path.to;
            boolean inRun = at > path.from && path.reading.unitAt(block, at - path.reading.unit) == 0;
            boolean startsRun = Reading.UTF_32LE.unitAt(block, at) == 0; // longer than the runs in UTF-32
            boolean printerArgument = path.beforeLast >= 0x1B && path.beforeLast <= 0x1D;
            if (inRun || NulCells.isCell(path.last, next)) {
                return 0;
            } else if (startsRun || printerArgument) {
                return EXPECTED_NUL;
            }
            boolean isFinal = next <= 0 && at + 2 * path.reading.unit >= block.length();
            return isFinal ? FINAL_NUL : path.last == '\n' ? NUL_AFTER_LINE : STRAY_NUL;
        }
    }
}
