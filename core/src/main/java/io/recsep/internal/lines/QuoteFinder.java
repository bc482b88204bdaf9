package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import java.util.List;
import java.util.stream.Stream;

/**
 * Wraps another finder and skips the endings inside quoted cells, as in CSV. A quote opens a cell only at the start of
 * a line or after a delimiter (comma, semicolon, tab or pipe), and only if the next undoubled quote is followed by a
 * delimiter, an ending or the end of the file. Spaces around the cell are ignored. Any other quote is data,
 * and so is an escaped quote or delimiter.
 */
final class QuoteFinder extends EndingFinder {
    private static final int UNDECIDED = -1;

    private final EndingFinder endings;
    private final ListFinder quotes;
    private final Escapes escapes;
    private final EndingFinder unescapedQuotes;
    private final ListFinder delimiters;
    private final ListFinder spaces;
    /** A CR or LF after a closing quote ends the cell, even under a rule for which it is data. */
    private final ListFinder breaks;

    private final int unit;

    // These are stream positions, not indexes, so they stay valid when the window moves. The last two let the search
    // for a closing quote resume after a read: where its cell starts, and how far it got.
    private long quotedUntil;
    private long searchedCell = -1;
    private long searchedUntil;

    private boolean pieceStartsCell;

    /** The escapes are those that {@code endings} uses, which keeps their state. */
    QuoteFinder(EndingFinder endings, String quote, Escapes escapes, Encoding encoding) {
        this.endings = endings;
        this.quotes = new ListFinder(List.of(Separator.of(quote)), encoding);
        this.escapes = escapes;
        this.unescapedQuotes = new EscapeFinder(quotes, escapes);
        this.delimiters =
                new ListFinder(Stream.of(",", ";", "\t", "|").map(Separator::of).toList(), encoding);
        this.spaces = new ListFinder(List.of(Separator.of(" ")), encoding);
        this.breaks = new ListFinder(List.of(Separator.CR, Separator.LF), encoding);
        this.unit = encoding.unit();
    }

    @Override
    int find(ScanWindow window, int from, int stop) {
        int at = (int) Math.max(from, Math.min(quotedUntil - window.base, stop));
        while (true) {
            int ending = adopt(endings, endings.find(window, at, stop));
            int noEndingBefore = ending >= 0 ? ending : ~ending;
            while (at <= noEndingBefore) {
                int quote = quotes.find(window, at, noEndingBefore);
                if (quote < 0) {
                    return ~quote < noEndingBefore ? quote : ending;
                }
                at = startsCell(window, quote) ? skipCell(window, quote) : quote + quotes.length;
                if (at == UNDECIDED) {
                    return ~quote;
                }
            }
            at = Math.min(at, stop);
        }
    }

    /**
     * In {@link StateBits#PLACE}, the low bit is 0 if a cell can start at the index, and the others count the bytes
     * left in a quoted cell.
     */
    @Override
    long stateAt(ScanWindow window, int index) {
        long place = Math.max(0, quotedUntil - window.base - index) * 2 + (startsCell(window, index) ? 0 : 1);
        return place | endings.stateAt(window, index);
    }

    @Override
    void begin(ScanWindow window, long state) {
        endings.begin(window, state & ~StateBits.PLACE);
        quotedUntil = window.base + window.start + (state & StateBits.PLACE) / 2;
        pieceStartsCell = state % 2 == 0;
        sawUnclosedQuote = false;
    }

    private boolean startsCell(ScanWindow window, int at) {
        int before = at - unit;
        while (before >= window.start && spaces.matchAt(window, before) > 0) {
            before -= unit;
        }
        if (before < window.start) {
            return pieceStartsCell;
        }
        // A pipe is also the second byte of many a Japanese or Chinese character.
        return delimiters.matchAt(window, before) > 0
                && window.startsCharacter(before)
                && !escapes.covers(window, before);
    }

    /** Returns the index after the cell that this quote opens, or after the quote if it opens none. */
    private int skipCell(ScanWindow window, int quote) {
        int width = quotes.length;
        int content = quote + width;
        int farthest = content + LineScanner.MAX_QUOTED_UNITS * unit;
        int stop = Math.min(window.limit, farthest);
        int at = searchedCell == window.base + quote ? (int) (searchedUntil - window.base) : content;
        while (true) {
            int next = unescapedQuotes.find(window, Math.min(at, stop), stop);
            searchedCell = window.base + quote;
            searchedUntil = window.base + (next >= 0 ? next : Math.max(at, ~next));
            if (next < 0) {
                return window.complete || ~next >= farthest ? neverCloses(content) : UNDECIDED;
            }
            int doubled = quotes.matchAt(window, next + width);
            if (doubled == ListFinder.UNDECIDED) {
                return UNDECIDED;
            } else if (doubled == ListFinder.ABSENT) {
                return close(window, content, next + width, farthest);
            }
            at = next + 2 * width;
        }
    }

    /** Like {@link #skipCell}, given that the quote just before {@code end} is the one that would close the cell. */
    private int close(ScanWindow window, int content, int end, int farthest) {
        int after = end;
        while (after < farthest && spaces.matchAt(window, after) > 0) {
            after += unit;
        }
        if (window.limit - after < unit && !window.complete) {
            return UNDECIDED;
        }
        if (after < window.limit && delimiters.matchAt(window, after) <= 0) {
            int ending = endings.find(window, after, after + 1);
            if (ending == ~after) {
                return UNDECIDED;
            } else if (ending < 0 && breaks.matchAt(window, after) <= 0) {
                // Text after the closing quote is sloppy but harmless, unless the cell would have hidden an ending.
                return endings.find(window, content, end) >= 0 ? neverCloses(content) : content;
            }
        }
        quotedUntil = window.base + end;
        return end;
    }

    private int neverCloses(int content) {
        sawUnclosedQuote = true;
        return content;
    }
}
