package io.recsep.internal.charset.detect;

import io.recsep.internal.charset.Encoding;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;

/** Decodes samples, which may stop in the middle of a character. */
final class SampleDecoder {
    static final char UNDECODABLE = '\uFFFD';
    static final char UNFINISHED = '\uFFFC';

    private SampleDecoder() {}

    /** Leaves out an unfinished last character, and gives {@link #UNDECODABLE} for each ill-formed one. */
    static String decode(byte[] sample, Charset charset) {
        return decodeBuffer(ByteBuffer.wrap(sample), charset).flip().toString();
    }

    /** Gives {@link #UNFINISHED} for an unfinished last character, which would otherwise cost a charset nothing. */
    static String decodeWhole(byte[] sample, Charset charset) {
        ByteBuffer bytes = ByteBuffer.wrap(sample);
        CharBuffer text = decodeBuffer(bytes, charset);
        if (bytes.hasRemaining()) {
            text.put(UNFINISHED);
        }
        return text.flip().toString();
    }

    private static CharBuffer decodeBuffer(ByteBuffer bytes, Charset charset) {
        CharBuffer text = CharBuffer.allocate(2 * bytes.remaining());
        Encoding.lenientDecoder(charset).decode(bytes, text, false);
        return text;
    }
}
