package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over the lines in a stream of bytes. The caller skips any BOM first. Not thread-safe.
 *
 * <p>Each step gives a <em>piece</em>: a whole line, or a part of a long line, split between characters. The pieces and
 * their endings add up to exactly the stream's bytes. Where a piece ends depends only on the bytes and the limit, not
 * on the sizes of the stream's reads. An empty stream has no piece, and no empty piece follows a final ending. Under a
 * start pattern, a "line" is a whole record, with its inner endings in its text.
 */
public final class LineScanner {
    /** The longest quoted cell, in code units. A quote that is still open after this many is data. */
    public static final int MAX_QUOTED_UNITS = 1 << 20;

    /** A start pattern sees this many code units of a line, as if the line ended there. */
    public static final int START_PATTERN_UNITS = 8192;

    private static final int FIRST_BUFFER_SIZE = 4096;

    private final ScanWindow window;
    private final EndingFinder finder;
    private final Encoding encoding;
    private final boolean variesByLine;
    private boolean growing;

    private int textLength;
    private int endingLength;
    private Separator ending = Separator.NONE;
    private boolean terminated;
    private boolean continues;
    private long stateBefore;
    private long stateAfter;
    /** At the end of a growing stream: how many of the held-back bytes are surely text and not an ending. */
    private int tailLength;

    private LineScanner(ScanWindow window, SeparatorRule rule, long state) {
        this.window = window;
        this.encoding = window.encoding;
        this.variesByLine = encoding.variesByLine();
        this.finder = EndingFinder.of(rule, encoding);
        this.stateAfter = state;
    }

    /**
     * Scans a stream, which the caller closes. Nothing is read until the first step, and then the scanner reads ahead.
     *
     * @param position the stream's position in its file
     * @param state 0 at the start of a file, or else the {@link #state} that an earlier scanner had at this position
     * @throws IllegalArgumentException if the rule is {@code dominant} or {@code edi}, and has not been resolved
     */
    public static LineScanner of(InputStream in, Encoding encoding, SeparatorRule rule, long position, long state) {
        return new LineScanner(
                new ScanWindow(in, new byte[FIRST_BUFFER_SIZE], position, encoding),
                rule,
                state == 0 ? firstState(encoding) : state);
    }

    /** Scans a whole array without copying it. Only a start pattern that runs away can make such a scanner fail. */
    public static LineScanner of(byte[] bytes, Encoding encoding, SeparatorRule rule) {
        return new LineScanner(ScanWindow.of(bytes, encoding), rule, firstState(encoding));
    }

    /**
     * Says that the file may grow, so the stream's end does not end a line. An unterminated line is held back, and so
     * is one whose ending later bytes could change, such as a CR that may become CRLF. A record is held back
     * until enough of the next line is there to match the start pattern.
     */
    public void expectGrowth() {
        growing = true;
    }

    /**
     * Moves to the next piece. At the end of input it returns false and leaves an empty piece at the position after the
     * last one. On a growing stream, the bytes that were held back stay buffered and the next call reads again.
     *
     * @param maxBytes the most text in a piece, not counting its ending; 4 fits any character, or 6 in CESU-8
     * @throws IOException if the stream fails or the start pattern runs away. The scanner has then lost its place and
     *     must be discarded. A new one can resume from the {@link #nextPosition} and {@link #state} that it had before
     *     the call.
     */
    public boolean next(int maxBytes) throws IOException {
        passPiece();
        return rescan(maxBytes);
    }

    /** Scans from the start of the current piece again, with another limit. Returns and fails as {@link #next} does. */
    public boolean rescan(int maxBytes) throws IOException {
        beginPiece();
        int searched = 0;
        while (true) {
            int start = window.start;
            int stop = start + (int) Math.min(window.limit - start, maxBytes + 1L);
            int found = find(start + searched, stop);
            if (found >= 0 && found - start <= maxBytes) {
                return setPiece(found - start, finder.separator, finder.length, true, false, finder.nextLineState);
            }
            searched = (found >= 0 ? found : ~found) - start;
            if (searched > maxBytes) {
                int end = window.partEnd(start + maxBytes);
                return setPart(end > start ? end : start + maxBytes - maxBytes % encoding.unit());
            } else if (window.complete) {
                return setPiece(window.limit - start, Separator.NONE, 0, false, false, 0);
            } else if (!fill() && growing) {
                tailLength = searched;
                return setPiece(0, Separator.NONE, 0, false, false, stateBefore);
            }
        }
    }

    /** Puts the current piece back: {@link #next} will scan it again, and {@link #nextPosition} is now its start. */
    public void unread() {
        textLength = 0;
        endingLength = 0;
        stateAfter = stateBefore;
    }

    /**
     * After {@link #next} has returned false on a growing stream, moves to the text that was held back, as a piece that
     * continues. Half a character, or what may be the start of an ending, stays held back. Returns false if that leaves
     * no text. Fails as {@link #next} does.
     */
    public boolean nextTail(int maxBytes) throws IOException {
        if (tailLength > maxBytes) {
            return rescan(maxBytes);
        }
        return setPart(window.boundary(window.start + tailLength));
    }

    /**
     * After {@link #next} has returned false on a growing stream that the caller takes for quiet, moves to the record
     * that was held back, up to its last sure ending. A long record takes several calls, and {@link #rescan} works
     * between them. An unterminated line after that ending stays held back, and lines that come later start a new
     * record. Returns false if there is no such ending, and {@link #nextTail} may then be called. Reads nothing.
     *
     * <p>An ending is sure even if more line breaks could join it, as under {@code edi} or {@code runs}. A CR that may
     * become CRLF is sure only under a start pattern, and if the line before ended in a CR too.
     */
    public boolean nextHeldRecord(int maxBytes) throws IOException {
        passPiece();
        window.setQuiet(true, false);
        beginPiece();
        if (find(window.start, window.limit) >= 0) {
            return rescan(maxBytes);
        }
        window.setQuiet(false, false);
        beginPiece();
        int found = find(window.start, window.limit);
        tailLength = (found >= 0 ? found : ~found) - window.start;
        return setPiece(0, Separator.NONE, 0, false, false, stateBefore);
    }

    /**
     * Tells whether the stream ends with this piece, which is never so for a growing stream. It may read ahead and move
     * the piece, so call {@link #buffer} and {@link #offset} afterwards. If the read fails, the piece is still valid.
     */
    public boolean atEnd() throws IOException {
        while (window.start + textLength + endingLength == window.limit) {
            if (window.complete || !fill()) {
                return !growing;
            }
        }
        return false;
    }

    /** Holds the piece's text at {@link #offset} and its ending right after it. The next step may overwrite them. */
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

    /** {@link Separator#NONE} for a part, an unterminated last line, and a line of fixed length. */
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

    /** The encoding of this piece, which in a mixed file or a charset with shift states differs from the file's. */
    public Encoding encoding() {
        return variesByLine ? window.encodingOf(textLength) : encoding;
    }

    /**
     * Tells whether this piece ends a record that does not have the length that {@code fixed:N} gives. That is a short
     * last record, or in a file with a line break after each record, any line of another length.
     */
    public boolean isShortRecord() {
        return finder instanceof FixedFinder fixed
                && !continues
                && textLength + endingLength > 0
                && fixed.hasWrongLength(window, textLength, terminated);
    }

    /** The warning for a piece of which {@link #isShortRecord} is true, given its line number. */
    public String describeShortRecord(long line) {
        FixedFinder fixed = (FixedFinder) finder;
        long length = fixed.lengthWith(textLength);
        if (length == textLength && length <= 2L * encoding.unit() && isBreakOrEndMark()) {
            return "record " + line + " is only a line break or a Ctrl-Z after the last whole record of fixed:"
                    + fixed.lineLength + ", as an editor or a transfer adds; it is kept as data";
        }
        return "record " + line + " has " + length + (length == 1 ? " byte" : " bytes") + ", not the "
                + fixed.lineLength + " of fixed:" + fixed.lineLength
                + "; the file is damaged, or its records have another length";
    }

    /** The byte position of the piece in its file. */
    public long position() {
        return window.base + window.start;
    }

    /** The byte position after the piece and its ending. */
    public long nextPosition() {
        return position() + textLength + endingLength;
    }

    /** What a new scanner needs to resume at {@link #nextPosition}. It may be other than 0 even between lines. */
    public long state() {
        return stateAfter;
    }

    /** Tells whether the piece has a quote that opens a cell and never closes it, and that was taken for data. */
    public boolean unclosedQuote() {
        return finder.sawUnclosedQuote;
    }

    /** Consumes the current piece and returns the window, or returns null if {@link BulkLines} cannot be used. */
    @Nullable
    ScanWindow plainWindow() {
        if (!(finder instanceof ListFinder list) || !list.plainBreaks || variesByLine) {
            return null;
        }
        window.start += textLength + endingLength;
        textLength = 0;
        endingLength = 0;
        return window;
    }

    /** A record's value may start in the shift state that the records before it left. */
    private static long firstState(Encoding encoding) {
        return (long) encoding.shift() << StateBits.SHIFT_AT;
    }

    private boolean isBreakOrEndMark() {
        return encoding.decode(window.bytes, window.start, textLength).matches("[\r\n\u0085\u001a]+");
    }

    private void passPiece() {
        window.start += textLength + endingLength;
        stateBefore = stateAfter;
        if (window.quiet) {
            window.setQuiet(false, false);
        }
    }

    private void beginPiece() {
        window.shift = (int) (stateBefore >>> StateBits.SHIFT_AT);
        finder.begin(window, stateBefore & StateBits.OF_FINDER);
    }

    private int find(int from, int stop) throws IOException {
        try {
            return finder.find(window, from, stop);
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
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
        if (variesByLine) {
            long shift = window.shiftAt(window.start + text + endLength);
            stateAfter = (state & StateBits.OF_FINDER) | shift << StateBits.SHIFT_AT;
        }
        return text + endLength > 0;
    }
}
