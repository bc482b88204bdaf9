package io.recsep.internal.text;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Searches bytes eight at a time. The scanner's bit tricks are all in this class. */
public final class WordSearch {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;

    private WordSearch() {}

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

    /** Sets the high bit of the lowest zero byte, and of no byte below it. Higher bytes may be marked wrongly. */
    private static long zeroBytes(long word) {
        return (word - ONES) & ~word;
    }
}
