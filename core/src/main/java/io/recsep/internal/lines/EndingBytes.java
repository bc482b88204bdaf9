package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import java.io.ByteArrayOutputStream;

/** Encodes separators for both the scanner and the writer, so an ending is written as the bytes that were read. */
public final class EndingBytes {
    private EndingBytes() {}

    public static byte[] bytes(Separator separator, Encoding encoding) throws UnwritableTextException {
        if (!encoding.isEbcdic()) {
            return encoding.encode(separator.text());
        }
        // The JDK's double-byte EBCDIC charsets would write LF and NEL as the same byte.
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int codePoint : separator.text().codePoints().toArray()) {
            switch (codePoint) {
                case '\n' -> bytes.write(0x25);
                case 0x85 -> bytes.write(0x15);
                default -> bytes.writeBytes(encoding.encode(Character.toString(codePoint)));
            }
        }
        return bytes.toByteArray();
    }
}
