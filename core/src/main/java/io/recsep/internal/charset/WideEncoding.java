package io.recsep.internal.charset;

import java.nio.charset.Charset;

/** UTF-16 and UTF-32, decoded here because the JDK drops a leading U+FEFF or the unit after a lone surrogate. */
final class WideEncoding extends Encoding {
    private final int unit;
    private final boolean bigEndian;

    WideEncoding(int unit, boolean bigEndian) {
        super(Charset.forName("UTF-" + unit * 8 + (bigEndian ? "BE" : "LE")));
        this.unit = unit;
        this.bigEndian = bigEndian;
    }

    @Override
    public int unit() {
        return unit;
    }

    @Override
    public int lowByte() {
        return bigEndian ? unit - 1 : 0;
    }

    @Override
    public String decode(byte[] bytes, int offset, int length) {
        char[] text = new char[length / 2 + 1];
        int count = 0;
        int end = offset + length;
        int at = offset;
        for (; at + unit <= end; at += unit) {
            int value = unitAt(bytes, at);
            if (value >= 0 && value < Character.MIN_SURROGATE) {
                text[count++] = (char) value;
            } else if (startsPair(value) && at + 4 <= end && Character.isLowSurrogate((char) unitAt(bytes, at + 2))) {
                at += 2;
                text[count++] = (char) value;
                text[count++] = (char) unitAt(bytes, at);
            } else if (value > Character.MAX_SURROGATE && value <= Character.MAX_CODE_POINT) {
                count += Character.toChars(value, text, count);
            } else {
                text[count++] = '\ufffd';
            }
        }
        if (at < end) {
            text[count++] = '\ufffd';
        }
        return new String(text, 0, count);
    }

    @Override
    public byte[] encode(String text) throws UnwritableTextException {
        byte[] bytes = new byte[text.length() * unit];
        for (int at = 0; at < text.length(); at++) {
            char next = text.charAt(at);
            if (Character.isSurrogate(next)) {
                return super.encode(text);
            }
            bytes[at * unit + lowByte()] = (byte) next;
            bytes[at * unit + (bigEndian ? unit - 2 : 1)] = (byte) (next >> 8);
        }
        return bytes;
    }

    @Override
    public int boundary(byte[] bytes, int from, int at) {
        int whole = at - (at - from) % unit;
        return whole > from && startsPair(unitAt(bytes, whole - unit)) ? whole - unit : whole;
    }

    private boolean startsPair(int value) {
        return unit == 2 && Character.isHighSurrogate((char) value);
    }

    private int unitAt(byte[] bytes, int at) {
        int value = 0;
        for (int index = 0; index < unit; index++) {
            value = (value << 8) | (bytes[at + (bigEndian ? index : unit - 1 - index)] & 0xff);
        }
        return value;
    }
}
