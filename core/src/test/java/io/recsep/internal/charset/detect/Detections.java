package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.List;

/** Shorthand for building a file's bytes and running detection on them. */
final class Detections {
    private Detections() {}

    static Detection detect(byte[] file) {
        return detect(file, CharsetChoice.AUTO, false);
    }

    static Detection detect(byte[] file, CharsetChoice choice, boolean controlsAreData) {
        CharsetDetector detector = new CharsetDetector(choice, controlsAreData);
        detector.accept(file, 0, file.length);
        return detector.result();
    }

    /** Detects under a rule with printable separators, or with a fixed length. */
    static Detection detect(byte[] file, List<String> separators, int fixedLength) {
        CharsetDetector detector = new CharsetDetector(CharsetChoice.AUTO, fixedLength > 0);
        detector.expectRecords(separators, fixedLength);
        detector.accept(file, 0, file.length);
        return detector.result();
    }

    /** The text that the JDK reads in the detected charsets, or null if the file is taken for binary. */
    static String read(byte[] file) {
        Detection detection = detect(file);
        if (detection.binary()) {
            return null;
        }
        int length = file.length - detection.bomLength();
        return detection.mixed()
                ? detection.encoding().decode(file, detection.bomLength(), length)
                : new String(file, detection.bomLength(), length, detection.charset());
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
