package io.recsep.internal.charset;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/** The East Asian charsets without shift states, where the second byte of a character can look like an ASCII one. */
final class MultiByteEncoding extends Encoding {
    /** Only CESU-8 decodes the two halves of a surrogate pair one at a time. */
    private static final int CESU_BYTES_PER_SURROGATE = 3;

    /** The lowest byte that can be inside a character. Bare JIS X 0208 and its like have no single bytes at all. */
    private final int lowestInside;

    MultiByteEncoding(Charset charset) {
        super(charset);
        lowestInside = charset.newEncoder().canEncode(' ') ? '0' : 0;
    }

    @Override
    public byte[] encode(String text) throws UnwritableTextException {
        return checked(text, encodeNearest(text));
    }

    @Override
    public byte[] encodeNearest(String text) throws UnwritableTextException {
        return super.encode(text);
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
        int start = at;
        while (start > from && (bytes[start - 1] & 0xff) >= lowestInside) {
            start--;
        }
        ByteBuffer in = ByteBuffer.wrap(bytes, start, at - start);
        CharBuffer text = CharBuffer.allocate(2 * (at - start));
        lenientDecoder(charset()).decode(in, text, false);
        boolean halfPair = text.position() > 0 && Character.isHighSurrogate(text.get(text.position() - 1));
        return in.position() - (halfPair ? CESU_BYTES_PER_SURROGATE : 0);
    }
}
