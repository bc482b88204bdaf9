package io.recsep.connect.source.internal.follow;

import java.io.IOException;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * Identifies a generation under any name, by hashes of its first bytes and of the last ones before some position.
 *
 * @param origin the position at which the content starts: 0, or the end of a hole
 * @param head up to {@link #HEAD_BYTES} from the origin
 * @param firstLine recognises a copy that is shorter than the head
 * @param opening the first two lines, since the first may be a header; empty until both have been seen
 * @param tail up to {@link #TAIL_BYTES} before {@code end}
 */
record Fingerprint(long origin, HashedSpan head, HashedSpan firstLine, HashedSpan opening, HashedSpan tail, long end) {
    static final int HEAD_BYTES = 1024;
    static final int OPENING_BYTES = 16 * 1024;
    /** Longer than most lines, since lines of one length often end alike. */
    static final int TAIL_BYTES = 2048;

    /** The fingerprint of a file with no content yet. It matches every file. */
    static final Fingerprint EMPTY =
            new Fingerprint(0, HashedSpan.NONE, HashedSpan.NONE, HashedSpan.NONE, HashedSpan.NONE, 0);

    /** No charset's text has more zeros in a row. More may stand in for data that a network mount has yet to show. */
    static final int MAX_ZEROS = 3;

    /** An opening this long was cut off at the limit. It may lack the trailing zeros of a wide character. */
    private static final int FULL_OPENING_BYTES = OPENING_BYTES - MAX_ZEROS;

    enum Match {
        FULL,
        /** The file starts the same way, and ends before the tail does. */
        SHORT,
        NONE
    }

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

    /** The fingerprint of a file's first bytes. */
    static Fingerprint of(long origin, byte[] start) {
        Fingerprint fingerprint = new Fingerprint(
                        origin, HashedSpan.NONE, HashedSpan.NONE, HashedSpan.NONE, HashedSpan.NONE, origin)
                .withHead(Arrays.copyOf(start, Math.min(start.length, HEAD_BYTES)));
        return fingerprint.head.length == 0
                ? EMPTY
                : fingerprint.withOpening(start).withTailAfter(origin, start);
    }

    /** Reads a new tail from the file. It ends at the position, or at the end of a shorter file. */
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

    /** Takes a new tail that ends at the position, which is at {@code index} in the array. */
    Fingerprint withTail(long position, byte[] bytes, int index) {
        int length = Math.min(index, TAIL_BYTES);
        return new Fingerprint(
                origin, head, firstLine, opening, HashedSpan.of(bytes, index - length, length), position);
    }

    /** Takes these bytes as the head, for a file that may have grown. */
    Fingerprint withHead(byte[] bytes) {
        int length = (int) Math.max(lengthBeforeZeros(bytes), Math.min(end - origin, bytes.length));
        HashedSpan line = HashedSpan.of(bytes, 0, nextBreak(bytes, 0, length));
        return new Fingerprint(origin, HashedSpan.of(bytes, 0, length), line, opening, tail, end);
    }

    /** Adds the opening, if these first bytes of the file hold all of it. */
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

    /** Not the same as {@link #hasOpening}: a long first line can fill the opening by itself. */
    boolean hasSecondLine() {
        return hasOpening() && opening.length < FULL_OPENING_BYTES;
    }

    /** Tells whether the first lines are equal, and the openings too if both are known. */
    boolean startsLike(Fingerprint other) {
        return firstLine.equals(other.firstLine)
                && (!hasOpening() || !other.hasOpening() || opening.equals(other.opening));
    }

    /** A file shorter than the head needs only the first line: it may be a copy made before the rest was written. */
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

    /** The length without trailing zeros, and only up to the first run of more than {@link #MAX_ZEROS}. */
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
