package io.recsep.internal.lines;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** The scanner's buffer. Finders only read it; {@link LineScanner} and {@link BulkLines} advance it. */
final class ScanWindow {
    private static final int USUAL_SIZE = 128 * 1024;

    private final InputStream in;

    byte[] bytes;
    /** The stream position of {@code bytes[0]}. */
    long base;
    /** Where the current piece starts. A character starts here. */
    int start;
    /** Where the bytes read so far end. */
    int limit;
    /** No byte will ever follow {@link #limit}. */
    boolean complete;

    ScanWindow(InputStream in, byte[] bytes, long base) {
        this.in = in;
        this.bytes = bytes;
        this.base = base;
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
