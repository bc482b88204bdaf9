package io.recsep.connect.source.internal.follow;

import java.io.IOException;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * What a followed file is known by under any name: its first bytes, and the last ones before some position.
 *
 * @param origin where its content starts
 * @param firstLine for knowing a copy that is shorter than the head
 * @param opening its first two lines, since the first may be a header; none until they have been seen
 * @param end the position that the tail ends at
 */
record Fingerprint(long origin, HashedSpan head, HashedSpan firstLine, HashedSpan opening, HashedSpan tail, long end) {
    static final int HEAD_BYTES = 1024;
    static final int OPENING_BYTES = 16 * 1024;
    /** Longer than most lines, since lines of one length often end alike. */
    static final int TAIL_BYTES = 2048;

    /** Of a file with no content yet. Every file has it. */
    static final Fingerprint EMPTY =
            new Fingerprint(0, HashedSpan.NONE, HashedSpan.NONE, HashedSpan.NONE, HashedSpan.NONE, 0);

    /** A longer run of zeros is in no charset's text, and may be data that a network mount has yet to show. */
    static final int MAX_ZEROS = 3;

    /** An opening this long has been cut off. The zeros of a wide character at the cut do not count. */
    private static final int FULL_OPENING_BYTES = OPENING_BYTES - MAX_ZEROS;

    enum Match {
        FULL,
        /** The file starts the same way, and ends before the tail does. */
        SHORT,
        NONE
    }

    /** The hash of so many bytes. */
    record HashedSpan(int length, long hash) {
        static final HashedSpan NONE = new HashedSpan(0, 0);

        static HashedSpan of(byte[] bytes, int offset, int length) {
            CRC32C crc = new CRC32C();
            crc.update(bytes, offset, length);
            return new HashedSpan(length, crc.getValue());
        }

        boolean isPrefixOf(byte[] bytes) {
            return bytes.length >= length && equals(of(bytes, 0, length));
        }
    }

    /** Of these first bytes of a file. */
    static Fingerprint of(long origin, byte[] start) {
        Fingerprint fingerprint = new Fingerprint(
                        origin, HashedSpan.NONE, HashedSpan.NONE, HashedSpan.NONE, HashedSpan.NONE, origin)
                .withHead(Arrays.copyOf(start, Math.min(start.length, HEAD_BYTES)));
        return fingerprint.head.length == 0
                ? EMPTY
                : fingerprint.withOpening(start).withTailAfter(origin, start);
    }

    /** Takes in the last bytes before this position, or before the end of a shorter file. */
    Fingerprint withTail(long position, LogFile file) throws IOException {
        if (equals(EMPTY) || position <= origin || position == end) {
            return this;
        }
        long from = Math.max(origin, position - TAIL_BYTES);
        return withTailAfter(from, file.read(from, (int) (position - from)));
    }

    private Fingerprint withTailAfter(long from, byte[] bytes) {
        boolean isText = bytes.length - lengthBeforeZeros(bytes) <= MAX_ZEROS;
        return withTail(from + bytes.length, bytes, isText ? bytes.length : 0);
    }

    /** The bytes before {@code index} are those before the position. */
    Fingerprint withTail(long position, byte[] bytes, int index) {
        int length = Math.min(index, TAIL_BYTES);
        return new Fingerprint(
                origin, head, firstLine, opening, HashedSpan.of(bytes, index - length, length), position);
    }

    /** Takes in a head that may have grown. */
    Fingerprint withHead(byte[] bytes) {
        int length = (int) Math.max(lengthBeforeZeros(bytes), Math.min(end - origin, bytes.length));
        HashedSpan line = HashedSpan.of(bytes, 0, nextBreak(bytes, 0, length));
        return new Fingerprint(origin, HashedSpan.of(bytes, 0, length), line, opening, tail, end);
    }

    /** Takes in the opening, if these first bytes have all of it. */
    Fingerprint withOpening(byte[] start) {
        byte[] bytes = Arrays.copyOf(start, Math.min(start.length, OPENING_BYTES));
        int textLength = lengthBeforeZeros(bytes);
        int second = nextBreak(bytes, 0, textLength);
        while (second < textLength && (bytes[second] == 0 || isBreak(bytes[second]))) {
            second++;
        }
        int length = nextBreak(bytes, second, textLength);
        return length < textLength || textLength >= FULL_OPENING_BYTES
                ? new Fingerprint(
                        origin, head, firstLine, HashedSpan.of(bytes, 0, Math.min(length + 1, textLength)), tail, end)
                : this;
    }

    boolean hasOpening() {
        return opening.length > 0;
    }

    /** A first line can fill the opening by itself. */
    boolean hasSecondLine() {
        return hasOpening() && opening.length < FULL_OPENING_BYTES;
    }

    /** Tells whether nothing that is known of their starts tells two files apart. */
    boolean startsLike(Fingerprint other) {
        return firstLine.equals(other.firstLine)
                && (!hasOpening() || !other.hasOpening() || opening.equals(other.opening));
    }

    /** The head can take in lines that were written after a copy was made, so a shorter file needs only the first. */
    boolean matchesHead(byte[] fileHead) {
        return equals(EMPTY)
                || (fileHead.length > 0 && (fileHead.length >= head.length ? head : firstLine).isPrefixOf(fileHead));
    }

    Match match(LogFile file) throws IOException {
        if (equals(EMPTY)) {
            return Match.FULL;
        } else if (!matchesHead(file.head(origin))) {
            return Match.NONE;
        }
        byte[] bytes = file.read(end - tail.length, tail.length);
        boolean isShort = bytes.length < tail.length;
        if (!(isShort || tail.isPrefixOf(bytes))
                || ((isShort || opening.length > head.length)
                        && !opening.isPrefixOf(file.start(origin, opening.length)))) {
            return Match.NONE;
        }
        return isShort ? Match.SHORT : Match.FULL;
    }

    boolean hasTailIn(LogFile file) throws IOException {
        int length = Math.max(1, tail.length);
        byte[] bytes = file.read(end - length, length);
        return bytes.length == length && tail.isPrefixOf(bytes);
    }

    /** The length of the bytes before any that may be a network mount's stand-in zeros. */
    static int lengthBeforeZeros(byte[] bytes) {
        int textLength = 0;
        for (int at = 0; at < bytes.length && at - textLength <= MAX_ZEROS; at++) {
            textLength = bytes[at] != 0 ? at + 1 : textLength;
        }
        return textLength;
    }

    private static int nextBreak(byte[] bytes, int from, int to) {
        int at = from;
        while (at < to && !isBreak(bytes[at])) {
            at++;
        }
        return at;
    }

    private static boolean isBreak(byte value) {
        return value == '\n' || value == '\r';
    }
}
