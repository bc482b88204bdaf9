package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import java.util.List;
import java.util.stream.Stream;

/** Finds the next ending in the scanner's window. {@link #of} chooses the subclass for a rule. */
abstract class EndingFinder {
    static final List<Separator> COMMON = List.of(Separator.LF, Separator.CRLF, Separator.CR, Separator.CRCRLF);

    /** The ending that {@link #find} last found. */
    Separator separator = Separator.NONE;
    /** Its length in bytes. */
    int length;
    /** Whether a quote in the current piece was taken for data because it never closes. */
    boolean sawUnclosedQuote;

    static EndingFinder of(SeparatorRule rule, Encoding encoding) {
        List<Separator> breaks = encoding.isEbcdic() ? commonAnd("\u0085") : COMMON;
        EndingFinder finder = switch (rule.kind()) {
            case AUTO -> new ListFinder(breaks, encoding);
            case LIST -> new ListFinder(rule.separators(), encoding);
            case UNICODE -> new ListFinder(commonAnd("\u0085", "\u2028", "\u2029", "\f", "\013"), encoding);
            case RUNS -> new RunFinder(new ListFinder(breaks, encoding), 1);
            case PARAGRAPH -> new RunFinder(new ListFinder(breaks, encoding), 2);
            case FIXED -> new FixedFinder(rule.length());
            case DOMINANT, EDI -> throw new IllegalArgumentException("resolve the rule " + rule.format() + " first");
        };
        return rule.quote().isEmpty() ? finder : new QuoteFinder(finder, rule.quote(), encoding);
    }

    /**
     * Returns the index of the first ending that starts in {@code [from, stop)}, and sets {@link #separator} and {@link
     * #length}. If there is none, or more bytes are needed to tell, returns {@code ~index}: no ending starts before
     * that index, and the search can resume there.
     */
    abstract int find(ScanWindow window, int from, int stop);

    /**
     * The state needed to resume inside a line at this index. The source stores it in offsets, so it must not be
     * negative or change its meaning. {@link QuoteFinder} does not keep the state of the finder that it wraps.
     */
    long stateAt(ScanWindow window, int index) {
        return 0;
    }

    /** Starts a piece at the window's start. The state is 0 at the start of a line, or else from {@link #stateAt}. */
    void begin(ScanWindow window, long state) {}

    private static List<Separator> commonAnd(String... more) {
        return Stream.concat(COMMON.stream(), Stream.of(more).map(Separator::of))
                .toList();
    }
}
