package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.regex.GuardedMatcher;
import io.recsep.internal.regex.GuardedPattern;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;

/**
 * For {@code record.start.pattern}: of the endings that the rule gives, finds those before a line that starts a record,
 * and the file's last. A record's own first line is never looked at, so a scanner can resume anywhere in a record.
 */
final class RecordFinder extends EndingFinder {
    private enum NextLine {
        STARTS_RECORD,
        CONTINUES_RECORD,
        UNDECIDED
    }

    private final GuardedMatcher pattern;
    private final InnerLine line;
    private final InnerLine next;
    private final int headBytes;
    private long pieceState;

    RecordFinder(SeparatorRule rule, Encoding encoding) {
        pattern = GuardedPattern.compile(rule.recordStart()).matcher();
        line = new InnerLine(EndingFinder.ofLines(rule, encoding), encoding);
        next = new InnerLine(EndingFinder.ofLines(rule, encoding), encoding);
        headBytes = LineScanner.START_PATTERN_UNITS * encoding.unit();
    }

    /** @throws UncheckedIOException if the pattern runs away */
    @Override
    int find(ScanWindow window, int from, int stop) {
        while (line.start(window) < stop) {
            int at = line.find(window, from, stop);
            sawUnclosedQuote |= line.finder.sawUnclosedQuote;
            if (at < 0) {
                return at;
            }
            next.moveAfter(window, line, at);
            NextLine decision = lookAtNextLine(window);
            if (decision == NextLine.UNDECIDED) {
                return ~at;
            } else if (decision == NextLine.STARTS_RECORD) {
                adopt(line.finder, at);
                nextLineState = next.state;
                return at;
            }
            line.moveAfter(window, line, at);
        }
        return ~stop;
    }

    /** Walks the piece's lines again, since {@link #find} may have gone past the index. */
    @Override
    long stateAt(ScanWindow window, int index) {
        rewind(window);
        while (line.start(window) <= index) {
            int at = line.find(window, window.start, index);
            if (at < 0 || at == index) {
                return line.finder.stateAt(line.view, index) | (line.state & StateBits.AFTER_CR);
            }
            line.moveAfter(window, line, at);
        }
        return line.state | StateBits.IN_ENDING | (line.start(window) - index);
    }

    @Override
    void begin(ScanWindow window, long state) {
        pieceState = state;
        sawUnclosedQuote = false;
        rewind(window);
    }

    private void rewind(ScanWindow window) {
        long restOfEnding = (pieceState & StateBits.IN_ENDING) == 0 ? 0 : pieceState & StateBits.PLACE;
        line.moveTo(window, window.start + (int) restOfEnding, pieceState & ~StateBits.IN_ENDING & ~restOfEnding);
        line.shift = window.shift;
    }

    private NextLine lookAtNextLine(ScanWindow window) {
        int start = next.start(window);
        if (start == window.limit && window.complete) {
            return NextLine.STARTS_RECORD;
        }
        int stop = window.quiet ? window.limit : (int) Math.min(window.limit, start + headBytes + 1L);
        int ending = next.find(window, start, stop);
        if (ending < 0 && window.quiet) {
            return NextLine.STARTS_RECORD; // an unterminated line stays behind, whatever it holds
        }
        int end = ending >= 0 ? ending : ~ending;
        boolean whole = ending >= 0 || window.complete;
        if (end - start > headBytes) {
            end = next.view.partEnd(start + headBytes);
        } else if (!whole) {
            // Until a line is whole, the charset of a mixed file's line is not known.
            boolean matchesWhateverFollows =
                    !window.encoding.isMixed() && matches(next.view, next.view.boundary(end)) && !pattern.hitEnd();
            return matchesWhateverFollows ? NextLine.STARTS_RECORD : NextLine.UNDECIDED;
        }
        return matches(next.view, end) ? NextLine.STARTS_RECORD : NextLine.CONTINUES_RECORD;
    }

    private boolean matches(ScanWindow view, int end) {
        int bytes = end - view.start;
        int boms = view.encoding.leadingBoms(view.bytes, view.start, bytes); // as in files that were joined
        try {
            return pattern.occursIn(view.encodingOf(bytes).decode(view.bytes, view.start + boms, bytes - boms));
        } catch (InterruptedIOException e) {
            throw new UncheckedIOException(e);
        } catch (IOException e) {
            String place = "record.start.pattern, on the line at byte " + (view.base + view.start);
            throw new UncheckedIOException(new IOException(place + ": " + e.getMessage(), e));
        }
    }

    /** One line of the scanner's window, which its own finder sees as a piece of its own. */
    private static final class InnerLine {
        final EndingFinder finder;
        final ScanWindow view;
        long position;
        long state;
        int shift;

        InnerLine(EndingFinder finder, Encoding encoding) {
            this.finder = finder;
            this.view = ScanWindow.of(new byte[0], encoding);
        }

        int start(ScanWindow window) {
            return (int) (position - window.base);
        }

        void moveTo(ScanWindow window, int index, long lineState) {
            position = window.base + index;
            state = lineState;
            view.base = window.base;
            view.start = index;
            finder.begin(view, state & ~StateBits.AFTER_CR);
        }

        /** Moves to the line after the ending that {@code previous} has just found at this index. */
        void moveAfter(ScanWindow window, InnerLine previous, int ending) {
            int end = ending + previous.finder.length;
            Separator separator = previous.finder.separator;
            long afterCr = separator.text().endsWith("\r") ? StateBits.AFTER_CR : 0;
            shift = previous.view.shiftAt(end);
            moveTo(window, end, previous.finder.nextLineState | afterCr);
        }

        int find(ScanWindow window, int from, int stop) {
            view.show(window, start(window), shift, (state & StateBits.AFTER_CR) != 0);
            return finder.find(view, Math.max(from, view.start), stop);
        }
    }
}
