package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * The one scanner: a cursor over the lines in a stream of bytes, which starts after any BOM.
 *
 * <p>Each step gives a piece: a line, or as much of a long line as was asked for, cut between characters. The pieces
 * and their endings are the stream's bytes, in order. Where they are cut depends on the bytes alone, never on how the
 * stream delivers them. An empty stream has no piece, and no empty piece follows a final ending.
 */
public final class LineScanner {
    /** The longest quoted cell, in code units. A quote that is still open after this many is data. */
    public static final int MAX_QUOTED_UNITS = 1 << 20;

    private static final int FIRST_BUFFER_SIZE = 4096;

    private final ScanWindow window;
    private final EndingFinder finder;
    private final Encoding encoding;
    private boolean growing;

    private int textLength;
    private int endingLength;
    private Separator ending = Separator.NONE;
    private boolean terminated;
    private boolean continues;
    private long stateBefore;
    private long stateAfter;
    private int tailLength;

    private LineScanner(ScanWindow window, Encoding encoding, SeparatorRule rule, long state) {
        this.window = window;
        this.encoding = encoding;
        this.finder = EndingFinder.of(rule, encoding);
        this.stateAfter = state;
    }

    /**
     * Scans a stream, which the caller closes.
     *
     * @param position the stream's position in its file
     * @param state 0 at the start of a line, or else the {@link #state} that an earlier scanner had at this position
     */
    public static LineScanner of(InputStream in, Encoding encoding, SeparatorRule rule, long position, long state) {
        return new LineScanner(new ScanWindow(in, new byte[FIRST_BUFFER_SIZE], position), encoding, rule, state);
    }

    /** Scans an array in place. */
    public static LineScanner of(byte[] bytes, Encoding encoding, SeparatorRule rule) {
        ScanWindow window = new ScanWindow(InputStream.nullInputStream(), bytes, 0);
        window.limit = bytes.length;
        window.complete = true;
        return new LineScanner(window, encoding, rule, 0);
    }

    /** Takes the stream's end for a pause: whatever later bytes could change is held back. */
    public void expectGrowth() {
        growing = true;
    }

    /**
     * Moves to the next piece, or returns false if there is none.
     *
     * @param maxBytes the most text in a piece; at least 4
     */
    public boolean next(int maxBytes) throws IOException {
        window.start += textLength + endingLength;
        stateBefore = stateAfter;
        return again(maxBytes);
    }

    /** Scans the current piece once more, with another limit. */
    public boolean again(int maxBytes) throws IOException {
        finder.begin(window, stateBefore);
        int searched = 0;
        while (true) {
            int start = window.start;
            int stop = start + (int) Math.min(window.limit - start, maxBytes + 1L);
            int found = finder.find(window, start + searched, stop);
            if (found >= 0 && found - start <= maxBytes) {
                return setPiece(found - start, finder.separator, finder.length, true, false, 0);
            }
            searched = (found >= 0 ? found : ~found) - start;
            if (searched > maxBytes) {
                int end = encoding.boundary(window.bytes, start, start + maxBytes);
                return setPart(end > start ? end : start + maxBytes - maxBytes % encoding.unit());
            } else if (window.complete) {
                return setPiece(window.limit - start, Separator.NONE, 0, false, false, 0);
            } else if (!fill() && growing) {
                tailLength = searched;
                return setPiece(0, Separator.NONE, 0, false, false, stateBefore);
            }
        }
    }

    /** Makes the next step give the current piece again. */
    public void unread() {
        textLength = 0;
        endingLength = 0;
        stateAfter = stateBefore;
    }

    /**
     * After {@link #next} has returned false on a growing stream: moves to the unterminated text at its end, as a piece
     * that continues. Half a character, or what may be the start of an ending, stays behind.
     */
    public boolean tail(int maxBytes) throws IOException {
        if (tailLength > maxBytes) {
            return again(maxBytes);
        }
        return setPart(encoding.boundary(window.bytes, window.start, window.start + tailLength));
    }

    /** Tells whether the stream ends with this piece. It may read ahead, so ask for the buffer and offset afterwards. */
    public boolean atEnd() throws IOException {
        while (window.start + textLength + endingLength == window.limit) {
            if (window.complete || !fill()) {
                return !growing;
            }
        }
        return false;
    }

    /** Holds the piece's text at {@link #offset} and its ending right after, until the scanner moves. */
    public byte[] buffer() {
        return window.bytes;
    }

    public int offset() {
        return window.start;
    }

    public int textLength() {
        return textLength;
    }

    public int endingLength() {
        return endingLength;
    }

    public Separator ending() {
        return ending;
    }

    /** Tells whether the rule ended the line here. Under {@code fixed:N} it does so with no ending. */
    public boolean terminated() {
        return terminated;
    }

    /** Tells whether the line goes on in the next piece. */
    public boolean continues() {
        return continues;
    }

    /** The byte position of the piece in its file. */
    public long position() {
        return window.base + window.start;
    }

    /** The byte position after the piece and its ending. */
    public long nextPosition() {
        return position() + textLength + endingLength;
    }

    /** What a new scanner needs to go on from {@link #nextPosition}. */
    public long state() {
        return stateAfter;
    }

    /** Tells whether the piece has a quote that opens a cell and never closes it, and that was taken for data. */
    public boolean unclosedQuote() {
        return finder.sawUnclosedQuote();
    }

    /** For {@link BulkLines}: the window after the current piece, if LF and CRLF there are sure to end lines. */
    @Nullable
    ScanWindow plainWindow() {
        if (!(finder instanceof ListFinder list) || !list.hasPlainBreaks()) {
            return null;
        }
        window.start += textLength + endingLength;
        textLength = 0;
        endingLength = 0;
        return window;
    }

    private boolean fill() throws IOException {
        boolean more = window.fill();
        window.complete = !more && !growing;
        return more;
    }

    private boolean setPart(int end) {
        return setPiece(end - window.start, Separator.NONE, 0, false, true, finder.stateAt(window, end));
    }

    private boolean setPiece(int text, Separator end, int endLength, boolean isTerminated, boolean goesOn, long state) {
        textLength = text;
        ending = end;
        endingLength = endLength;
        terminated = isTerminated;
        continues = goesOn;
        stateAfter = state;
        return text + endLength > 0;
    }
}
