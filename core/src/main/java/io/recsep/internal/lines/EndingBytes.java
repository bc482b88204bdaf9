package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import java.io.ByteArrayOutputStream;

/** Encodes separators for both the scanner and the writer, so an ending is written as the bytes that were read. */
public final class EndingBytes {
    private EndingBytes() {}

    /** True for an ending such as |, whose bytes mean something else in a shifted run. A line break's never do. */
    public static boolean dependsOnShift(Separator ending) {
        return !ending.text().chars().allMatch(Character::isISOControl);
    }

    /** The bytes of an ending that is new to the file, which must not be written as a look-alike. */
    static byte[] exact(Separator separator, Encoding encoding) throws UnwritableTextException {
        try {
            encoding.inShift(0)
                    .encode(encoding.isEbcdic() ? separator.text().replace('\u0085', '\n') : separator.text());
        } catch (UnwritableTextException e) {
            throw e.with(" for the ending " + separator + "; convert the endings to another");
        }
        return bytes(separator, encoding);
    }

    /** The bytes to look for. The separator ¥ is byte 5C in Shift_JIS, which is how its users see that byte. */
    public static byte[] bytes(Separator separator, Encoding inAnyShift) throws UnwritableTextException {
        Encoding encoding = inAnyShift.inShift(0);
        if (!encoding.isEbcdic()) {
            return encoding.encodeNearest(separator.text());
        }
        // The JDK's double-byte EBCDIC charsets would write LF and NEL as the same byte.
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int codePoint : separator.text().codePoints().toArray()) {
            switch (codePoint) {
                case '\n' -> bytes.write(0x25);
                case 0x85 -> bytes.write(0x15);
                default -> bytes.writeBytes(encoding.encodeNearest(Character.toString(codePoint)));
            }
        }
        return bytes.toByteArray();
    }
}
