package io.recsep.internal.charset;

import java.nio.charset.Charset;

/**
 * A charset with one byte for each character, converted through tables. The JDK's EBCDIC charsets disagree about the
 * two newline bytes, and most decode both to LF. Here 0x15 is always NEL and 0x25 is always LF, so both are kept.
 */
final class SingleByteEncoding extends Encoding {
    private final char[] characters = new char[256];
    private final byte[] codes = new byte[Character.MAX_VALUE + 1];
    private final boolean[] byteRoundTrips = new boolean[256];

    SingleByteEncoding(Charset charset) {
        super(charset);
        for (int code = 0; code < 256; code++) {
            String decoded = new String(new byte[] {(byte) code}, charset);
            characters[code] = decoded.length() == 1 ? decoded.charAt(0) : '\ufffd';
        }
        if (isEbcdic()) {
            characters[0x15] = '\u0085';
            characters[0x25] = '\n';
        }
        for (int code = 255; code >= 0; code--) {
            codes[characters[code]] = (byte) code;
        }
        for (int code = 0; code < 256; code++) {
            byteRoundTrips[code] = characters[code] != '\ufffd' && codes[characters[code]] == (byte) code;
        }
    }

    @Override
    public String decode(byte[] bytes, int offset, int length) {
        char[] text = new char[length];
        for (int at = 0; at < length; at++) {
            text[at] = characters[bytes[offset + at] & 0xff];
        }
        return new String(text);
    }

    @Override
    public byte[] encode(String text) throws UnwritableTextException {
        byte[] bytes = new byte[text.length()];
        for (int at = 0; at < bytes.length; at++) {
            char next = text.charAt(at);
            bytes[at] = codes[next];
            if (characters[bytes[at] & 0xff] != next || next == '\ufffd') {
                throw UnwritableTextException.missingCharacter(charset(), text.codePointAt(at));
            }
        }
        return bytes;
    }

    @Override
    public boolean roundTrips(String decoded, byte[] bytes, int offset, int length) {
        for (int at = offset; at < offset + length; at++) {
            if (!byteRoundTrips[bytes[at] & 0xff]) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean wellFormed(byte[] bytes, int offset, int length) {
        for (int at = offset; at < offset + length; at++) {
            if (characters[bytes[at] & 0xff] == '\ufffd') {
                return false;
            }
        }
        return true;
    }

    @Override
    public int boundary(byte[] bytes, int from, int at) {
        return at;
    }
}
