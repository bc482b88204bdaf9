package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;

/** Shorthand for building a file's bytes and getting the verdict on them. */
final class Sniffing {
    private Sniffing() {}

    static Detection sniff(byte[] file) {
        return sniff(file, CharsetChoice.AUTO, false);
    }

    static Detection sniff(byte[] file, CharsetChoice choice, boolean controlsAreData) {
        CharsetDetector sniffer = new CharsetDetector(choice, controlsAreData);
        sniffer.accept(file, 0, file.length);
        return sniffer.verdict();
    }

    /** The text that a reader would see with no setting, or null if the file is taken for binary. */
    static String read(byte[] file) {
        Detection verdict = sniff(file);
        return verdict.binary()
                ? null
                : new String(file, verdict.bomLength(), file.length - verdict.bomLength(), verdict.charset());
    }

    static byte[] encode(String text, String charset) {
        return text.getBytes(Charset.forName(charset));
    }

    /** One byte for each character. */
    static byte[] raw(String bytes) {
        return bytes.getBytes(ISO_8859_1);
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            joined.writeBytes(part);
        }
        return joined.toByteArray();
    }
}
