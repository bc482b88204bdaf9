package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import java.util.List;
import java.util.stream.Stream;

/** Finds the next ending in the scanner's window. {@link #of} chooses the subclass for a rule. */
abstract class EndingFinder {
    static final List<Separator> COMMON = List.of(Separator.LF, Separator.CRLF, Separator.CR, Separator.CRCRLF);

    private static final List<Separator> EBCDIC = commonAnd("\u0085");
    private static final List<Separator> UNICODE = commonAnd("\u0085", "\u2028", "\u2029", "\f", "\013");

    /** The ending that {@link #find} last found. */
    Separator separator = Separator.NONE;
    /** Its length in bytes. */
    int length;
    /** The state at the start of the line after it. */
    long nextLineState;
    /** Whether a quote in the current piece was taken for data because it never closes. */
    boolean sawUnclosedQuote;

    static EndingFinder of(SeparatorRule rule, Encoding encoding) {
        return rule.recordStart().isEmpty() ? ofLines(rule, encoding) : new RecordFinder(rule, encoding);
    }

    /** The finder for the rule without its start pattern. */
    static EndingFinder ofLines(SeparatorRule rule, Encoding encoding) {
        List<Separator> breaks = breaksOf(encoding);
        List<Separator> own = rule.separators();
        return switch (rule.kind()) {
            case AUTO -> wrap(new ListFinder(breaks, encoding), rule, encoding);
            case LIST -> wrap(new ListFinder(own, encoding), rule, encoding);
            case UNICODE -> wrap(new ListFinder(UNICODE, encoding), rule, encoding);
            case RUNS -> wrap(new RunFinder(new ListFinder(breaks, encoding), 1), rule, encoding);
            case PARAGRAPH -> wrap(new RunFinder(new ListFinder(breaks, encoding), 2), rule, encoding);
            case FIXED ->
                own.isEmpty()
                        ? new FixedFinder(rule.length())
                        : new FixedLineFinder(rule.length(), own.get(0), encoding);
            case EDI -> {
                if (own.isEmpty()) {
                    throw new IllegalArgumentException("resolve the terminator first");
                }
                yield new EdiFinder(EdiDelimiters.of(rule), encoding);
            }
            case DOMINANT -> throw new IllegalArgumentException("resolve the dominant ending first");
        };
    }

    /** The endings of {@code auto}. */
    static List<Separator> breaksOf(Encoding encoding) {
        return encoding.isEbcdic() ? EBCDIC : COMMON;
    }

    /**
     * Returns the index of the first ending that starts in {@code [from, stop)}, and sets {@link #separator} and {@link
     * #length}. If there is none, or more bytes are needed to tell, returns {@code ~index}: no ending starts before
     * that index, and the search can resume there.
     */
    abstract int find(ScanWindow window, int from, int stop);

    /** The state needed to resume inside a line at this index. {@link StateBits} says which bits are whose. */
    long stateAt(ScanWindow window, int index) {
        return 0;
    }

    /** Starts a piece at the window's start. The state is 0, a {@link #nextLineState}, or from {@link #stateAt}. */
    void begin(ScanWindow window, long state) {}

    /** Takes over the ending that another finder has just found, and returns what that finder returned. */
    final int adopt(EndingFinder other, int found) {
        separator = other.separator;
        length = other.length;
        nextLineState = other.nextLineState;
        return found;
    }

    /** Adds the rule's escape and quote. */
    private static EndingFinder wrap(EndingFinder endings, SeparatorRule rule, Encoding encoding) {
        String escape = rule.distinctEscape();
        if (escape.isEmpty() && rule.quote().isEmpty()) {
            return endings;
        }
        boolean crlfIsOne = rule.separators().isEmpty() || rule.separators().contains(Separator.CRLF);
        Escapes escapes = new Escapes(escape, crlfIsOne, List.of(), encoding);
        EndingFinder unescaped = escape.isEmpty() ? endings : new EscapeFinder(endings, escapes);
        return rule.quote().isEmpty() ? unescaped : new QuoteFinder(unescaped, rule.quote(), escapes, encoding);
    }

    private static List<Separator> commonAnd(String... more) {
        return Stream.concat(COMMON.stream(), Stream.of(more).map(Separator::of))
                .toList();
    }
}
