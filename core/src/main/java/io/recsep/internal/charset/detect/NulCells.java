package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Recognises a table in which a NUL is a whole cell, which is how SQL Server's bcp writes an empty string. */
final class NulCells {
    private static final String DELIMITERS = "\t,|;~^\"@#:\u001f";

    private NulCells() {}

    /** Whether the NUL at the index has a delimiter, a line break or an end of the text on each side. */
    static boolean isCell(String text, int index) {
        boolean first = index == 0 || (index == 1 && text.charAt(0) == '\uFEFF');
        return isCell(first ? '\n' : text.charAt(index - 1), index + 1 == text.length() ? -1 : text.charAt(index + 1));
    }

    /** The same for a NUL between two characters. {@code after} is -1 at the end of the text. */
    static boolean isCell(int before, int after) {
        // CR NUL LF is a part of UTF-16's CRLF.
        return after < 0
                ? isDelimiter(before)
                : isBorder(before) && isBorder(after) && !(before == '\r' && after == '\n');
    }

    /** Whether the text has NULs, and all are cells. Many empty cells can pass for text with wider code units. */
    static boolean isTable(String text) {
        int nuls = 0;
        for (int at = text.indexOf(0); at >= 0; at = text.indexOf(0, at + 1)) {
            // A head may be cut off after a NUL that starts a row.
            if (!isCell(text, at) && (at + 1 < text.length() || nuls < 2)) {
                return false;
            }
            nuls++;
        }
        return nuls > 0 && nuls * 2 < text.length() && !hasOtherControls(text);
    }

    /** The byte order in which the head is such a table in UTF-16, or null. */
    static @Nullable Charset utf16Table(byte[] head) {
        for (Charset charset : List.of(UTF_16LE, UTF_16BE)) {
            if (isTable(SampleDecoder.decode(head, charset))) {
                return charset;
            }
        }
        return null;
    }

    private static boolean hasOtherControls(String text) {
        for (int at = 0; at < text.length(); at++) {
            if (ControlCharacters.isStray(text.charAt(at))) {
                return true;
            }
        }
        return false;
    }

    private static boolean isBorder(int c) {
        return c == '\n' || c == '\r' || isDelimiter(c);
    }

    private static boolean isDelimiter(int c) {
        return DELIMITERS.indexOf(c) >= 0;
    }
}
