package io.recsep.connect.source.internal.follow;

import java.io.IOException;
import java.util.zip.CRC32C;

/**
 * What a followed file is known by under any name: its first bytes, and the last ones that were sent.
 *
 * @param origin where its content starts
 * @param firstLine for knowing a copy that is shorter than the head
 * @param end the position that the tail ends at
 */
record Fingerprint(long origin, Span head, Span firstLine, Span tail, long end) {
    static final int TAIL_BYTES = 256;

    /** Further into a gzip file, reaching the tail is left to the reader. */
    private static final long MAX_GZIP_SKIP = 1 << 20;

    /** A longer run of zeros is in no charset's text, and may be data that a network mount has yet to show. */
    private static final int MAX_ZEROS = 3;

    /** The hash of so many bytes. */
    record Span(int length, long hash) {
        static Span of(byte[] bytes, int offset, int length) {
            CRC32C crc = new CRC32C();
            crc.update(bytes, offset, length);
            return new Span(length, crc.getValue());
        }

        boolean starts(byte[] bytes) {
            return bytes.length >= length && equals(of(bytes, 0, length));
        }
    }

    /** For a file of which nothing has been sent. */
    static Fingerprint of(Probe file) {
        return new Fingerprint(
                        file.origin,
                        Span.of(file.head, 0, 0),
                        Span.of(file.head, 0, 0),
                        Span.of(file.head, 0, 0),
                        file.origin)
                .withHead(file.head);
    }

    /** Takes in a head that may have grown. */
    Fingerprint withHead(byte[] bytes) {
        int length = (int) Math.max(settledLength(bytes), Math.min(end - origin, bytes.length));
        int line = 0;
        while (line < length && bytes[line] != '\n' && bytes[line] != '\r') {
            line++;
        }
        return new Fingerprint(origin, Span.of(bytes, 0, length), Span.of(bytes, 0, line), tail, end);
    }

    /** The bytes before {@code index} are those before the position. */
    Fingerprint sentUpTo(long position, byte[] bytes, int index) {
        int length = Math.min(index, TAIL_BYTES);
        return new Fingerprint(origin, head, firstLine, Span.of(bytes, index - length, length), position);
    }

    /** The head can take in lines that were written after a copy was made, so a shorter file needs only the first. */
    boolean headMatches(Probe file) {
        return file.origin == origin
                && file.head.length > 0
                && (file.head.length >= head.length() ? head : firstLine).starts(file.head);
    }

    /** Tells whether the file has all that was sent. */
    boolean matches(Probe file) throws IOException {
        return headMatches(file)
                && ((file.gzip && end > MAX_GZIP_SKIP) || tail.starts(file.read(end - tail.length(), tail.length())));
    }

    /** Tells whether the file starts the same way, and ends before all that was sent. */
    boolean outruns(Probe file) {
        return file.length < end && headMatches(file);
    }

    /** The length of the bytes before any that may be a network mount's stand-in zeros. */
    static int settledLength(byte[] bytes) {
        int settled = 0;
        for (int at = 0; at < bytes.length && at - settled <= MAX_ZEROS; at++) {
            settled = bytes[at] != 0 ? at + 1 : settled;
        }
        return settled;
    }
}
