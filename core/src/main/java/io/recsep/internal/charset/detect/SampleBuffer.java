package io.recsep.internal.charset.detect;

import java.io.ByteArrayOutputStream;

/** A buffer that grows on demand up to a limit, and drops what comes after. */
final class SampleBuffer {
    private final int limit;
    private final ByteArrayOutputStream content = new ByteArrayOutputStream();

    SampleBuffer(int limit) {
        this.limit = limit;
    }

    SampleBuffer copy() {
        SampleBuffer copy = new SampleBuffer(limit);
        copy.content.writeBytes(bytes());
        return copy;
    }

    /** Returns the number of bytes that there was room for. */
    int add(byte[] source, int offset, int length) {
        int taken = Math.min(length, limit - content.size());
        content.write(source, offset, taken);
        return taken;
    }

    boolean isEmpty() {
        return content.size() == 0;
    }

    boolean isFull() {
        return content.size() == limit;
    }

    byte[] bytes() {
        return content.toByteArray();
    }
}
