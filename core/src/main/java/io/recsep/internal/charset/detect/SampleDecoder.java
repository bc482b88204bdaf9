package io.recsep.internal.charset.detect;

import io.recsep.internal.charset.Encoding;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;

/** Decodes samples, which may stop in the middle of a character. */
final class SampleDecoder {
    static final char UNDECODABLE = '\uFFFD';
    static final String UNFINISHED = "\uFFFC";

    private SampleDecoder() {}

    /** Leaves out an unfinished last character, and gives {@link #UNDECODABLE} for each ill-formed one. */
    static String decode(byte[] sample, Charset charset) {
        return decode(sample, charset, "");
    }

    /** Gives {@link #UNFINISHED} for an unfinished last character, which would otherwise cost a charset nothing. */
    static String decodeWhole(byte[] sample, Charset charset) {
        return decode(sample, charset, UNFINISHED);
    }

    private static String decode(byte[] sample, Charset charset, String ifUnfinished) {
        ByteBuffer bytes = ByteBuffer.wrap(sample);
        CharBuffer text = CharBuffer.allocate(2 * bytes.remaining());
        Encoding.lenientDecoder(charset).decode(bytes, text, false);
        return text.put(bytes.hasRemaining() ? ifUnfinished : "").flip().toString();
    }
}
