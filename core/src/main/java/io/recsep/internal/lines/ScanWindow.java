package io.recsep.internal.lines;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** The stretch of a stream that the scanner is looking at. Only {@link LineScanner} moves it. */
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

    /** Reads more, which may move the bytes from {@link #start} on to the front. Returns false at the stream's end. */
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
