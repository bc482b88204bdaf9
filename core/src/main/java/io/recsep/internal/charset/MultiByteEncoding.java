package io.recsep.internal.charset;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/** The East Asian charsets, where the second byte of a character can look like an ASCII one. */
final class MultiByteEncoding extends Encoding {
    private static final byte ESCAPE = 0x1b;
    private static final byte SHIFT_OUT = 0x0e;
    private static final byte SHIFT_IN = 0x0f;

    private final boolean hasShiftStates;

    MultiByteEncoding(Charset charset) {
        super(charset);
        hasShiftStates = isEbcdic() || charset.name().matches("(?i).*(2022|5022[01]).*");
    }

    @Override
    public boolean selfSynchronizing() {
        return false;
    }

    @Override
    public boolean wellFormed(byte[] bytes, int offset, int length) {
        try {
            charset().newDecoder().decode(ByteBuffer.wrap(bytes, offset, length));
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    @Override
    public int boundary(byte[] bytes, int from, int at) {
        return hasShiftStates ? boundaryOutsideShift(bytes, from, at) : boundaryByDecoding(bytes, from, at);
    }

    /** A double-byte run cannot be decoded without the shift sequence before it, so the boundary is before that. */
    private int boundaryOutsideShift(byte[] bytes, int from, int at) {
        for (int shift = at - 1; shift >= from; shift--) {
            if (bytes[shift] == SHIFT_IN) {
                return at;
            } else if (bytes[shift] == SHIFT_OUT) {
                return shift;
            } else if (bytes[shift] == ESCAPE && !isEbcdic()) {
                if (shift + 3 > at) {
                    return shift;
                }
                boolean designatesOnly = bytes[shift + 2] == ')' && shift + 4 <= at;
                boolean doubleByte = bytes[shift + 1] == '$' && !designatesOnly;
                return doubleByte || bytes[shift + 2] == 'I' ? shift : at;
            }
        }
        return at;
    }

    private int boundaryByDecoding(byte[] bytes, int from, int at) {
        // No charset of this kind has a byte below '0' inside a character.
        int start = at;
        while (start > from && (bytes[start - 1] & 0xff) >= '0') {
            start--;
        }
        ByteBuffer in = ByteBuffer.wrap(bytes, start, at - start);
        lenientDecoder(charset()).decode(in, CharBuffer.allocate(2 * (at - start)), false);
        return in.position();
    }
}
