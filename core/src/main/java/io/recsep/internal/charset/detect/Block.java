package io.recsep.internal.charset.detect;

import io.recsep.internal.charset.SwarSearch;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * A stretch of a file, with the searches that detection runs over every byte. They take eight bytes a step, except in a
 * short block, so that a small file does not pay for setting up a VarHandle.
 *
 * @param bytes holds the block from index 0 on, and may be longer
 * @param position where in the file the block starts
 * @param last whether no bytes are known to follow
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Block(byte[] bytes, int length, long position, boolean last) {
    private static final int SHORT = 1024;
    private static final long ONES = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;

    /** The unsigned byte at the index, or -1 outside the block. */
    int at(int index) {
        return index < 0 || index >= length ? -1 : bytes[index] & 0xFF;
    }

    /** Whether a BOM of either byte order starts at the index. */
    boolean isUtf16Bom(int index) {
        int first = at(index);
        return first >= 0xFE && first + at(index + 1) == 0xFE + 0xFF;
    }

    /** Whether the block is all ASCII, without NUL or ESC. */
    boolean isPlain() {
        int at = 0;
        for (; length >= SHORT && at <= length - 32; at += 32) {
            if (((notPlain(at) | notPlain(at + 8) | notPlain(at + 16) | notPlain(at + 24)) & HIGH_BITS) != 0) {
                return false;
            }
        }
        while (at < length && bytes[at] > 0 && bytes[at] != 0x1B) {
            at++;
        }
        return at == length;
    }

    /** The index of the next non-ASCII byte, or {@code to}. */
    int indexOfNonAscii(int from, int to) {
        int at = from;
        for (; length >= SHORT && at <= to - 8; at += 8) {
            long high = Words.get(bytes, at) & HIGH_BITS;
            if (high != 0) {
                return at + (Long.numberOfTrailingZeros(high) >>> 3);
            }
        }
        while (at < to && bytes[at] >= 0) {
            at++;
        }
        return at;
    }

    /** The index of the next byte from 0x10 to 0x1F, or the length. */
    int indexOfUpperControl(int from) {
        int at = from;
        for (; length >= SHORT && at <= length - 8; at += 8) {
            long zeroIfFound = (Words.get(bytes, at) & 0xF0F0F0F0F0F0F0F0L) ^ 0x10 * ONES;
            if (((zeroIfFound - ONES) & ~zeroIfFound & HIGH_BITS) != 0) {
                break;
            }
        }
        while (at < length && bytes[at] >> 4 != 1) {
            at++;
        }
        return at;
    }

    /** The index of the next byte with either value, or {@code to}. */
    int indexOfEither(int from, int to, int one, int other) {
        if (length >= SHORT) {
            return SwarSearch.indexOfEither(bytes, from, to, (byte) one, (byte) other);
        }
        int at = from;
        while (at < to && bytes[at] != (byte) one && bytes[at] != (byte) other) {
            at++;
        }
        return at;
    }

    /** Whether the range is well-formed UTF-8. */
    boolean isUtf8(int from, int to) {
        long carried = 0;
        for (int at = from; at < to; at += 8) {
            long word = length >= SHORT && at <= to - 8 ? Words.get(bytes, at) : shortWord(at, to);
            // Each mask has a byte's high bit set if that byte starts with so many one bits or more.
            long one = word & HIGH_BITS;
            long two = one & word << 1;
            long three = two & word << 2;
            long four = three & word << 3;
            if ((carried | two << 8 | three << 16 | four << 24) != (one ^ two)) {
                return false;
            }
            if (two != 0 && hasForbiddenStart(word, at + 8 < to ? bytes[at + 8] : 0, two ^ three, three ^ four, four)) {
                return false;
            }
            carried = two >>> 56 | three >>> 48 | four >>> 40;
        }
        return carried == 0;
    }

    /**
     * Whether a character starts as only an overlong form, a surrogate or one beyond Unicode does. Each mask has the
     * high bit of the bytes that lead a character of that length.
     */
    private static boolean hasForbiddenStart(long word, byte after, long ofTwo, long ofThree, long ofFour) {
        long next = word >>> 8 | (long) after << 56;
        long forbidden = ofTwo & ~hasBits(word & 0x1E * ONES); // C0 and C1
        // E0 before 80 to 9F, and ED before A0 to BF
        forbidden |= ofThree & ~hasBits((word & 0x0F * ONES) ^ (next >>> 5 & ONES) * 0x0D);
        if (ofFour != 0) {
            long plane = (word & 0x0F * ONES) << 2 | (next >>> 4 & 0x03 * ONES);
            forbidden |= ofFour & (~hasBits(plane) | (plane + (0x80 - 17) * ONES));
        }
        return forbidden != 0;
    }

    /** Sets the high bit of each byte that is not zero. No byte may have it already. */
    private static long hasBits(long word) {
        return word + 0x7F * ONES;
    }

    /** The next eight bytes, with zeros for those from {@code to} on. */
    private long shortWord(int from, int to) {
        long word = 0;
        for (int at = Math.min(to, from + 8) - 1; at >= from; at--) {
            word = word << 8 | (bytes[at] & 0xFF);
        }
        return word;
    }

    /** Sets a byte's high bit if it is not ASCII, or is NUL or ESC: XOR makes an ESC zero, and zero minus one is FF. */
    private long notPlain(int at) {
        long word = Words.get(bytes, at);
        return word | (word - ONES) | ((word ^ 0x1B * ONES) - ONES);
    }

    /** A class of its own, so that it is set up only when it is used. */
    private static final class Words {
        private static final VarHandle LONGS =
                MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

        static long get(byte[] bytes, int at) {
            return (long) LONGS.get(bytes, at);
        }
    }
}
