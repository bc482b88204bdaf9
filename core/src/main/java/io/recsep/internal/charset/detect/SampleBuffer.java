package io.recsep.internal.charset.detect;

import java.util.Arrays;

/** A buffer that grows on demand up to a limit, and drops what comes after. */
final class SampleBuffer {
    private final int limit;
    private byte[] bytes = {};
    private int size;

    SampleBuffer(int limit) {
        this.limit = limit;
    }

    /** Returns the number of bytes that there was room for. */
    int add(byte[] source, int offset, int length) {
        int taken = Math.min(length, limit - size);
        if (size + taken > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.min(limit, Math.max(size + taken, 2 * size)));
        }
        System.arraycopy(source, offset, bytes, size, taken);
        size += taken;
        return taken;
    }

    boolean isEmpty() {
        return size == 0;
    }

    boolean isFull() {
        return size == limit;
    }

    /** The content, which the caller must not change. */
    byte[] bytes() {
        return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
    }
}
