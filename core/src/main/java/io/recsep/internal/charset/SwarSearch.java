package io.recsep.internal.charset;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Searches a byte array eight bytes at a time, each eight read as one long word (SWAR: SIMD within a register). */
public final class SwarSearch {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** How many bytes the searches for a line break take in each step. */
    private static final int STEP = 2 * Long.BYTES;

    private static final long ONES = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;

    private SwarSearch() {}

    /** Returns the first index in the range that holds either byte, or {@code to}. */
    public static int indexOfEither(byte[] bytes, int from, int to, byte one, byte other) {
        long ones = (one & 0xffL) * ONES;
        long others = (other & 0xffL) * ONES;
        int at = from;
        for (; at <= to - Long.BYTES; at += Long.BYTES) {
            long word = (long) WORDS.get(bytes, at);
            long found = (zeroBytes(word ^ ones) | zeroBytes(word ^ others)) & HIGH_BITS;
            if (found != 0) {
                return at + (Long.numberOfTrailingZeros(found) >>> 3);
            }
        }
        while (at < to && bytes[at] != one && bytes[at] != other) {
            at++;
        }
        return at;
    }

    /** Returns the index of the first LF or CR, or {@code to}. Most words are ruled out by having no byte that low. */
    public static int indexOfBreak(byte[] bytes, int from, int to) {
        int at = from;
        for (; at <= to - STEP; at += STEP) {
            long first = (long) WORDS.get(bytes, at);
            long second = (long) WORDS.get(bytes, at + Long.BYTES);
            if (((lowBytes(first) | lowBytes(second)) & HIGH_BITS) != 0) {
                int index = firstBreak(first, second);
                if (index < STEP) {
                    return at + index;
                }
            }
        }
        return indexOfEither(bytes, at, to, (byte) '\n', (byte) '\r');
    }

    /**
     * Copies the bytes before the first LF or CR, and returns its index. Returns -1 if there is none in the whole steps
     * that fit before {@code to}. It may write up to {@link #STEP} extra bytes, for the next copy to overwrite.
     */
    public static int copyToBreak(byte[] bytes, int from, int to, byte[] copy, int offset) {
        int shift = offset - from;
        for (int at = from; at <= to - STEP; at += STEP) {
            long first = (long) WORDS.get(bytes, at);
            long second = (long) WORDS.get(bytes, at + Long.BYTES);
            WORDS.set(copy, at + shift, first);
            WORDS.set(copy, at + shift + Long.BYTES, second);
            if (((lowBytes(first) | lowBytes(second)) & HIGH_BITS) != 0) {
                int index = firstBreak(first, second);
                if (index < STEP) {
                    return at + index;
                }
            }
        }
        return -1;
    }

    /**
     * Skips ASCII other than ESC, 32 bytes at a time. Returns the start of the first such block that holds another byte
     * or does not fit before {@code to}.
     */
    public static int skipPlainAscii(byte[] bytes, int from, int to) {
        int at = from;
        for (; at <= to - 4 * Long.BYTES; at += 4 * Long.BYTES) {
            long marks =
                    special(bytes, at) | special(bytes, at + 8) | special(bytes, at + 16) | special(bytes, at + 24);
            if ((marks & HIGH_BITS) != 0) {
                break;
            }
        }
        return at;
    }

    /** Counts the bytes below 0x20. */
    public static int countControls(byte[] bytes, int from, int to) {
        int count = 0;
        int at = from;
        for (; at <= to - Long.BYTES; at += Long.BYTES) {
            long word = (long) WORDS.get(bytes, at);
            count += Long.bitCount(~(((word & ~HIGH_BITS) + 0x60 * ONES) | word) & HIGH_BITS);
        }
        for (; at < to; at++) {
            count += (bytes[at] & 0xff) < 0x20 ? 1 : 0;
        }
        return count;
    }

    /**
     * The index of the first LF or CR in the two words, or {@link #STEP}. A branch on which word has it would be
     * mispredicted, so the second word's count is masked out unless the first has 64 trailing zeros.
     */
    private static int firstBreak(long first, long second) {
        int zeros = Long.numberOfTrailingZeros(breaks(first));
        return (zeros + (Long.numberOfTrailingZeros(breaks(second)) & -(zeros >>> 6))) >>> 3;
    }

    /** Sets a high bit if the word has a non-ASCII byte or an ESC: XOR makes an ESC zero, and zero minus one is FF. */
    private static long special(byte[] bytes, int at) {
        long word = (long) WORDS.get(bytes, at);
        return word | ((word ^ (0x1b * ONES)) - ONES);
    }

    private static long lowBytes(long word) {
        return (word - ('\r' + 1) * ONES) & ~word;
    }

    private static long breaks(long word) {
        return (zeroBytes(word ^ ('\n' * ONES)) | zeroBytes(word ^ ('\r' * ONES))) & HIGH_BITS;
    }

    /** Sets the high bit of the lowest zero byte, and of no byte below it. Higher bytes may be marked wrongly. */
    private static long zeroBytes(long word) {
        return (word - ONES) & ~word;
    }
}
