package io.recsep.internal.charset;

import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Turns bytes of one charset into bytes of another, or refuses to. */
public final class Transcoder {
    /**
     * Charsets that give the same bytes to the same characters, but disagree on some of their code points: 81 60 is
     * U+301C in Shift_JIS and U+FF5E in windows-31j. A guess cannot tell them apart.
     */
    private static final List<Set<String>> SIBLINGS = List.of(
            Set.of("Shift_JIS", "windows-31j"),
            Set.of("EUC-KR", "x-windows-949"),
            Set.of("Big5", "x-windows-950"),
            Set.of("GB2312", "GBK", "x-mswin-936", "GB18030"),
            Set.of("TIS-620", "x-windows-874"));

    private Transcoder() {}

    /**
     * Returns the same text in the other encoding. Between sibling charsets the bytes stay, if they are valid in both.
     *
     * @throws UnwritableTextException if the bytes are invalid, or the other charset lacks a character
     */
    public static byte[] transcode(Encoding from, Encoding to, byte[] bytes, int offset, int length)
            throws UnwritableTextException {
        if (areSiblings(from, to) && isStandardText(to.decode(bytes, offset, length))) {
            return Arrays.copyOfRange(bytes, offset, offset + length);
        }
        String text = from.decode(bytes, offset, length);
        if (text.indexOf('\ufffd') >= 0 && !from.wellFormed(bytes, offset, length)) {
            throw UnwritableTextException.undecodable(from, to);
        }
        return to.encode(text);
    }

    /** Tells whether bytes that are valid in both encodings stand for the same characters. */
    public static boolean areSiblings(Encoding one, Encoding other) {
        if (one.isUtf8() || other.isUtf8() || one.isMixed() || other.isMixed()) {
            return false;
        }
        for (Set<String> siblings : SIBLINGS) {
            if (siblings.contains(one.charset().name())) {
                return siblings.contains(other.charset().name());
            }
        }
        return false;
    }

    /** One sibling may leave to private use what the other has a character for, and that would lose the character. */
    private static boolean isStandardText(String text) {
        return text.chars().noneMatch(next -> next == '\ufffd' || Character.getType(next) == Character.PRIVATE_USE);
    }
}
