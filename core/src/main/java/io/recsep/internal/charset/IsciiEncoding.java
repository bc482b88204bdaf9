package io.recsep.internal.charset;

import java.nio.charset.Charset;

/**
 * ISCII, where some pairs of bytes have a meaning of their own: a vowel and a nukta make another vowel, and a halant or
 * a nukta after a halant is a joiner.
 *
 * <p>The JDK decodes one byte or one pair at a time here. Left to itself it would hold back a vowel to look for the
 * nukta, then stay a byte behind for the rest of the text, and miss the joiners there.
 */
final class IsciiEncoding extends Encoding {
    private static final char NUKTA = '\u093c';
    private static final char HALANT = '\u094d';
    private static final String CHANGED_BY_NUKTA = "\u0901\u0907\u0908\u090b\u093f\u0940\u0943\u0964";

    /** ATR and EXT start a code of two bytes, as for a font, that Unicode has no character for. */
    private static final byte ATR = (byte) 0xef;

    private static final byte EXT = (byte) 0xf0;

    private final char[] alone = new char[256];

    IsciiEncoding(Charset charset) {
        super(charset);
        for (int code = 0; code < alone.length; code++) {
            alone[code] = new String(new byte[] {(byte) code}, charset).charAt(0);
        }
    }

    @Override
    public String decode(byte[] bytes, int offset, int length) {
        StringBuilder text = new StringBuilder(length);
        for (int at = offset; at < offset + length; at++) {
            if (isPair(bytes, at, offset + length)) {
                text.append(new String(bytes, at++, 2, charset()));
            } else {
                text.append(alone[bytes[at] & 0xff]);
            }
        }
        return text.toString();
    }

    @Override
    public int byteLength(byte[] bytes, int from, int to, int characters) {
        int at = from;
        for (int left = characters; left > 0 && at < to; ) {
            int length = isPair(bytes, at, to) ? 2 : 1;
            int count = length == 2 && !isChangedByNukta(bytes[at]) ? 2 : 1;
            at += count > left ? 1 : length;
            left -= count;
        }
        return at - from;
    }

    /** Release 1.0.0 sent the JDK's text, in which a joiner may be a second halant, and that must still be written. */
    @Override
    public byte[] encode(String text) throws UnwritableTextException {
        byte[] bytes = encodeNearest(text);
        return new String(bytes, charset()).equals(text) ? bytes : checked(text, bytes);
    }

    @Override
    public byte[] encodeNearest(String text) throws UnwritableTextException {
        return super.encode(text);
    }

    @Override
    public boolean selfSynchronizing() {
        return false;
    }

    /** The first byte of a pair is a whole character too, so a separator or the text's end may follow any byte. */
    @Override
    public int boundary(byte[] bytes, int from, int at) {
        return at;
    }

    @Override
    public int partEnd(byte[] bytes, int from, int at) {
        int end = from;
        while (end < at - 1) {
            end += isPair(bytes, end, at) ? 2 : 1;
        }
        return end < at && mayStartPair(bytes[end]) ? end : at;
    }

    private boolean isPair(byte[] bytes, int at, int to) {
        if (at + 1 >= to || !mayStartPair(bytes[at])) {
            return false;
        }
        char second = alone[bytes[at + 1] & 0xff];
        if (bytes[at] == ATR || bytes[at] == EXT) {
            return second >= ' ';
        }
        return second == NUKTA || (second == HALANT && alone[bytes[at] & 0xff] == HALANT);
    }

    private boolean mayStartPair(byte first) {
        return first < 0 && (first == ATR || first == EXT || alone[first & 0xff] == HALANT || isChangedByNukta(first));
    }

    private boolean isChangedByNukta(byte first) {
        return CHANGED_BY_NUKTA.indexOf(alone[first & 0xff]) >= 0;
    }
}
