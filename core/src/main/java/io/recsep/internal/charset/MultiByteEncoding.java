package io.recsep.internal.charset;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/** The East Asian charsets without shift states, where the second byte of a character can look like an ASCII one. */
final class MultiByteEncoding extends Encoding {
    MultiByteEncoding(Charset charset) {
        super(charset);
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
