package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.SwarSearch;

/**
 * The fast path for converting endings. It copies the LF and CRLF lines that a scanner has buffered, with the new
 * ending, in one tight loop. It stops at anything else, such as a lone CR, and leaves that to {@link LineScanner#next}.
 */
public final class BulkLines {
    private static final int MAX_BYTES = 64 * 1024;

    private final LineScanner scanner;
    private final byte[] newEnding;
    private byte[] joined = new byte[0];
    private int length;
    private int lines;
    private int crlfLines;
    private byte[] original = new byte[0];
    private int originalStart;

    public BulkLines(LineScanner scanner, byte[] newEnding) {
        this.scanner = scanner;
        this.newEnding = newEnding.clone();
    }

    /** Converts some lines, or returns false if it can take none. The scanner's current piece is no longer valid. */
    public boolean next() {
        ScanWindow window = scanner.plainWindow();
        if (window == null) {
            return false;
        }
        int stop = Math.min(window.limit - 1, window.start + MAX_BYTES);
        int capacity = Math.min(2 * window.bytes.length, 2 * MAX_BYTES) + newEnding.length;
        joined = joined.length < capacity ? new byte[capacity] : joined;
        original = window.bytes;
        originalStart = window.start;
        window.start = join(window.bytes, window.start, stop);
        return lines > 0;
    }

    /** Holds the lines from index 0, with the new ending between them and none after the last. */
    public byte[] buffer() {
        return joined;
    }

    public int length() {
        return length - newEnding.length;
    }

    public int lines() {
        return lines;
    }

    /** How many of the lines had this ending. */
    public int count(Separator ending) {
        return ending.equals(Separator.CRLF) ? crlfLines : ending.equals(Separator.LF) ? lines - crlfLines : 0;
    }

    /** How many of the first lines had this ending. It reads the scanner's buffer, so call it before that moves on. */
    public int linesBeforeOtherThan(Separator ending) {
        int at = originalStart;
        for (int line = 0; line < lines; line++) {
            at = SwarSearch.indexOfBreak(original, at, original.length);
            Separator found = original[at] == '\n' ? Separator.LF : Separator.CRLF;
            if (!found.equals(ending)) {
                return line;
            }
            at += found.text().length();
        }
        return lines;
    }

    private int join(byte[] bytes, int start, int stop) {
        int from = start;
        int filled = 0;
        int count = 0;
        int crlfCount = 0;
        while (filled + (stop - from) + newEnding.length <= joined.length) {
            int at = SwarSearch.copyToBreak(bytes, from, stop, joined, filled);
            if (at < 0) {
                break;
            }
            int carriage = (bytes[at] >> 2) & 1; // 1 for CR and 0 for LF, with no branch to mispredict
            if (bytes[at + carriage] != '\n') {
                break;
            }
            filled += at - from;
            for (byte next : newEnding) {
                joined[filled++] = next;
            }
            from = at + carriage + 1;
            crlfCount += carriage;
            count++;
        }
        length = filled;
        lines = count;
        crlfLines = crlfCount;
        return from;
    }
}
