package io.recsep.internal.charset;

import static java.nio.charset.StandardCharsets.UTF_8;

/** UTF-8, through the JDK's fast String conversions. */
final class Utf8Encoding extends Encoding {
    static final Utf8Encoding INSTANCE = new Utf8Encoding();

    private Utf8Encoding() {
        super(UTF_8);
    }

    static boolean isAscii(byte[] bytes, int from, int to) {
        return skipAscii(bytes, from, to) == to;
    }

    /** Tells whether the range is well-formed UTF-8, without decoding it. */
    static boolean isValid(byte[] bytes, int from, int to) {
        int at = skipAscii(bytes, from, to);
        while (at < to) {
            int lead = bytes[at] & 0xff;
            int length = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
            if (length > 1 && (lead < 0xc2 || lead > 0xf4 || at + length > to)) {
                return false;
            }
            // The second byte's range rules out overlong forms, surrogates, and what lies past U+10FFFF.
            int min = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
            int max = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
            for (int index = 1; index < length; index++) {
                int next = bytes[at + index] & 0xff;
                if (next < min || next > max) {
                    return false;
                }
                min = 0x80;
                max = 0xbf;
            }
            at += length;
        }
        return true;
    }

    private static int skipAscii(byte[] bytes, int from, int to) {
        int at = SwarSearch.skipPlainAscii(bytes, from, to);
        while (at < to && bytes[at] >= 0) {
            at++;
        }
        return at;
    }

    @Override
    public boolean wellFormed(byte[] bytes, int offset, int length) {
        return isValid(bytes, offset, offset + length);
    }

    @Override
    public byte[] encode(String text) throws UnwritableTextException {
        // getBytes silently writes '?' for half of a surrogate pair, so a result with a '?' needs a closer look.
        byte[] bytes = text.getBytes(UTF_8);
        if (SwarSearch.indexOfEither(bytes, 0, bytes.length, (byte) '?', (byte) '?') < bytes.length) {
            for (int at = 0; at < text.length(); at++) {
                if (Character.isSurrogate(text.charAt(at))) {
                    return super.encode(text);
                }
            }
        }
        return bytes;
    }

    @Override
    public int boundary(byte[] bytes, int from, int at) {
        for (int lead = at - 1; lead >= Math.max(from, at - 3); lead--) {
            int value = bytes[lead] & 0xff;
            if (value < 0x80) {
                return at;
            } else if (value >= 0xc0) {
                int length = value >= 0xf0 ? 4 : value >= 0xe0 ? 3 : 2;
                return lead + length > at ? lead : at;
            }
        }
        return at;
    }
}
