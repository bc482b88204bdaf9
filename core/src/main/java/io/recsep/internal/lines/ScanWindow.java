package io.recsep.internal.lines;

import io.recsep.internal.charset.Encoding;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** The scanner's buffer. Finders only read it; {@link LineScanner} and {@link BulkLines} advance it. */
final class ScanWindow {
    private static final int USUAL_SIZE = 128 * 1024;

    private final InputStream in;
    private final CharacterStarts characters = new CharacterStarts();

    /** The file's encoding, in its first shift state. */
    final Encoding encoding;

    byte[] bytes;
    /** The stream position of {@code bytes[0]}. */
    long base;
    /** Where the current piece starts. A character starts here. */
    int start;
    /** Where the bytes read so far end. */
    int limit;
    /** No byte will ever follow {@link #limit}. */
    boolean complete;
    /** The charset's shift state at {@link #start}. */
    int shift;
    /** The stream may grow, but has gone quiet; see {@link LineScanner#nextHeldRecord}. */
    boolean quiet;
    /** The stream is quiet, and an ending that reaches {@link #limit} is taken as it stands. */
    private boolean settled;

    ScanWindow(InputStream in, byte[] bytes, long base, Encoding encoding) {
        this.in = in;
        this.bytes = bytes;
        this.base = base;
        this.encoding = encoding.inShift(0);
    }

    /** A window on a whole array. */
    static ScanWindow of(byte[] bytes, Encoding encoding) {
        ScanWindow window = new ScanWindow(InputStream.nullInputStream(), bytes, 0, encoding);
        window.limit = bytes.length;
        window.complete = true;
        return window;
    }

    /** Makes this a view of the other window from one of its lines on. For {@code afterCr} see {@link #setQuiet}. */
    void show(ScanWindow other, int lineStart, int lineShift, boolean afterCr) {
        bytes = other.bytes;
        base = other.base;
        start = lineStart;
        limit = other.limit;
        complete = other.complete;
        shift = lineShift;
        setQuiet(other.quiet, afterCr);
    }

    /** A CR at the end of a quiet stream may still become CRLF. It counts only after a line that ended in a CR too. */
    void setQuiet(boolean isQuiet, boolean afterCr) {
        int unit = encoding.unit();
        quiet = isQuiet;
        settled = isQuiet
                && limit > start
                && (limit - start) % unit == 0
                && (afterCr || !encoding.decode(bytes, limit - unit, unit).equals("\r"));
    }

    /** Tells whether an ending at {@link #limit} need not wait for the bytes that might make it a longer one. */
    boolean endIsFinal() {
        return complete || settled;
    }

    /** As {@link Encoding#boundary}, from {@link #start}. */
    int boundary(int at) {
        return encoding.inShift(shift).boundary(bytes, start, at);
    }

    /** Where a part from {@link #start} can end, at this index or as little before it as possible. */
    int partEnd(int at) {
        return encoding.inShift(shift).partEnd(bytes, start, at);
    }

    /** False if the byte at this index, a whole number of code units into the piece, is in a character or a run. */
    boolean startsCharacter(int at) {
        return encoding.selfSynchronizing() || characters.includes(this, at);
    }

    /** The encoding of this many bytes from {@link #start} on. */
    Encoding encodingOf(int length) {
        return encoding.ofLine(bytes, start, length, shift);
    }

    int shiftAt(int index) {
        return encoding.shiftAfter(bytes, start, index - start, shift);
    }

    /** Reads once, and returns false at the stream's end. It may first move the bytes, which changes all indexes. */
    boolean fill() throws IOException {
        if (limit == bytes.length) {
            boolean grow = bytes.length < USUAL_SIZE || limit - start > bytes.length / 2;
            if (grow) {
                bytes = Arrays.copyOfRange(bytes, start, start + Math.multiplyExact(bytes.length, 2));
            } else {
                System.arraycopy(bytes, start, bytes, 0, limit - start);
            }
            base += start;
            limit -= start;
            start = 0;
        }
        int count = in.read(bytes, limit, bytes.length - limit);
        limit += Math.max(count, 0);
        return count >= 0;
    }
}
