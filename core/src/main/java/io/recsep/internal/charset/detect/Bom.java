package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.charset.Charset;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The byte order marks, in the order to test them: UTF-32LE's comes before UTF-16LE's, which is its prefix. */
enum Bom {
    UTF_8("UTF-8", "efbbbf"),
    UTF_32LE("UTF-32LE", "fffe0000"),
    UTF_32BE("UTF-32BE", "0000feff"),
    UTF_16LE("UTF-16LE", "fffe"),
    UTF_16BE("UTF-16BE", "feff"),
    GB18030("GB18030", "84319533");

    private final String charsetName;
    private final String mark;

    Bom(String charsetName, String hex) {
        this.charsetName = charsetName;
        this.mark = new String(HexFormat.of().parseHex(hex), ISO_8859_1);
    }

    static @Nullable Bom find(byte[] head) {
        for (Bom bom : values()) {
            // UTF-32LE's mark is also UTF-16LE's followed by a NUL.
            if (bom.isPrefixOf(head) && (bom != UTF_32LE || mayBeUtf32le(head))) {
                return bom;
            }
        }
        return null;
    }

    /** The length of this charset's own mark at the start of the head, or 0. */
    static int lengthIn(byte[] head, Charset charset) {
        for (Bom bom : values()) {
            if (bom.charsetName.equals(charset.name()) && bom.isPrefixOf(head)) {
                return bom.mark.length();
            }
        }
        return 0;
    }

    Charset charset() {
        return Charset.forName(charsetName);
    }

    private static boolean mayBeUtf32le(byte[] head) {
        return WideUnicodeDetector.mayBeUtf32le(head) && NulCells.utf16Table(head) == null;
    }

    private boolean isPrefixOf(byte[] head) {
        for (int i = 0; i < mark.length(); i++) {
            if (i == head.length || (head[i] & 0xFF) != mark.charAt(i)) {
                return false;
            }
        }
        return true;
    }
}
