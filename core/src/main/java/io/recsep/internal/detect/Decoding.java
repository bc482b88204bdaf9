package io.recsep.internal.detect;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;

/** Decodes samples, which may stop in the middle of a character. */
final class Decoding {
    static final char UNDECODABLE = '\uFFFD';

    private Decoding() {}

    /** Leaves out an unfinished last character, and gives {@link #UNDECODABLE} for each ill-formed one. */
    static String of(byte[] sample, Charset charset) {
        CharBuffer text = CharBuffer.allocate(2 * sample.length);
        charset.newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE)
                .decode(ByteBuffer.wrap(sample), text, false);
        return text.flip().toString();
    }
}
