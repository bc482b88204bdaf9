package io.recsep.internal.charset;

import static java.nio.charset.StandardCharsets.UTF_8;

/** UTF-8, through the JDK's fast String conversions. */
final class Utf8Encoding extends Encoding {
    static final Utf8Encoding INSTANCE = new Utf8Encoding();

    private Utf8Encoding() {
        super(UTF_8);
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
