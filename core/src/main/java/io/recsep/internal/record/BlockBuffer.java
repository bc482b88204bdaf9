package io.recsep.internal.record;

import java.util.Arrays;

/** Collects whole lines, with their endings, for the next block. */
final class BlockBuffer {
    static final int MAX_BYTES = 256 * 1024;
    static final int MAX_LINES = 16 * 1024;

    private byte[] bytes = new byte[0];
    private int[] ends = new int[16];
    private int lines;

    /** Returns false, and adds nothing, if the line does not fit. */
    boolean add(byte[] line, int offset, int length) {
        int start = length(lines);
        if (lines == MAX_LINES || start + length > MAX_BYTES) {
            return false;
        }
        if (start + length > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.min(MAX_BYTES, 4 * (start + length)));
        }
        if (lines == ends.length) {
            ends = Arrays.copyOf(ends, 4 * lines);
        }
        System.arraycopy(line, offset, bytes, start, length);
        ends[lines++] = start + length;
        return true;
    }

    int lines() {
        return lines;
    }

    byte[] bytes() {
        return bytes;
    }

    /** The length in bytes of the first {@code count} lines. */
    int length(int count) {
        return count == 0 ? 0 : ends[count - 1];
    }

    void removeFirst(int count) {
        int removed = length(count);
        System.arraycopy(bytes, removed, bytes, 0, length(lines) - removed);
        lines -= count;
        for (int index = 0; index < lines; index++) {
            ends[index] = ends[index + count] - removed;
        }
    }
}
