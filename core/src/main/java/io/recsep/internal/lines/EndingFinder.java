package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import java.util.List;
import java.util.stream.Stream;

/** One rule's way to find the next ending. */
abstract class EndingFinder {
    static final List<Separator> COMMON = List.of(Separator.LF, Separator.CRLF, Separator.CR, Separator.CRCRLF);

    /** The ending that {@link #find} last found. */
    Separator separator = Separator.NONE;
    /** Its length in bytes. */
    int length;

    static EndingFinder of(SeparatorRule rule, Encoding encoding) {
        List<Separator> breaks = encoding.isEbcdic() ? commonAnd("\u0085") : COMMON;
        EndingFinder finder = switch (rule.kind()) {
            case AUTO -> new ListFinder(breaks, encoding);
            case LIST -> new ListFinder(rule.separators(), encoding);
            case UNICODE -> new ListFinder(commonAnd("\u0085", "\u2028", "\u2029", "\f", "\013"), encoding);
            case RUNS -> new RunFinder(new ListFinder(breaks, encoding), 1);
            case PARAGRAPH -> new RunFinder(new ListFinder(breaks, encoding), 2);
            case FIXED -> new FixedFinder(rule.length());
            case DOMINANT -> throw new IllegalArgumentException("settle the dominant ending first");
        };
        return rule.quote().isEmpty() ? finder : new QuoteFinder(finder, rule.quote(), encoding);
    }

    /**
     * Finds the first ending that starts from {@code from} and before {@code stop}, and returns its index. Otherwise
     * returns the complement of an index before which no ending starts, and from which the search can go on once the
     * window has more bytes.
     */
    abstract int find(ScanWindow window, int from, int stop);

    /** What a finder must be told to go on inside a line that is cut at this index. It is 0 at a line's start. */
    long stateAt(ScanWindow window, int index) {
        return 0;
    }

    /** Starts a piece at the window's start, in the state that {@link #stateAt} gave. */
    void begin(ScanWindow window, long state) {}

    /** Tells whether a quote in the current piece was taken for data because it never closes. */
    boolean sawUnclosedQuote() {
        return false;
    }

    private static List<Separator> commonAnd(String... more) {
        return Stream.concat(COMMON.stream(), Stream.of(more).map(Separator::of))
                .toList();
    }
}
