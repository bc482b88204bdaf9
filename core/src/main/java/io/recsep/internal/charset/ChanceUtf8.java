package io.recsep.internal.charset;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.Character.UnicodeScript;

/**
 * Recognises a line in a double-byte charset that is also valid UTF-8, as many short ones are: GBK's 系统 has the bytes
 * of UTF-8's ϵͳ. Read as UTF-8, such a line has only two-byte characters, and they make no word.
 */
final class ChanceUtf8 {
    private ChanceUtf8() {}

    /** Takes valid UTF-8. */
    static boolean isLikely(byte[] bytes, int from, int to) {
        int highest = 0;
        for (int at = from; at < to && highest < 0xE0; at++) {
            highest = Math.max(highest, bytes[at] & 0xFF);
        }
        if (highest < 0x80 || highest >= 0xE0) {
            return false;
        }
        String text = " " + new String(bytes, from, to - from, UTF_8) + " ";
        boolean anyOdd = false;
        for (int at = 1; at < text.length() - 1; at++) {
            char c = text.charAt(at);
            if (c >= 0xC0 && isWord(text, at)) {
                return false;
            }
            anyOdd |= c >= 0x80 && isOdd(text.charAt(at - 1), c, text.charAt(at + 1));
        }
        return anyOdd;
    }

    /** Whether four letters of one alphabet start here, which chance hardly ever gives. */
    private static boolean isWord(String text, int start) {
        int end = start;
        while (end < start + 4
                && Character.isLetter(text.charAt(end))
                && isAlike(text.charAt(start), text.charAt(end))) {
            end++;
        }
        return end == start + 4 && script(text.charAt(start)) != UnicodeScript.LATIN;
    }

    private static boolean isOdd(char before, char c, char after) {
        if (script(c) == UnicodeScript.INHERITED) {
            return !Character.isLetter(before) || (before >= 0x80 && !isEveryday(before)); // a combining accent
        } else if (!isEveryday(c)) {
            return !isAsciiLetter(before) && !isAsciiLetter(after);
        }
        return c >= 0x100
                && ((clashes(c, before) && !isAsciiLetter(after)) || (clashes(c, after) && !isAsciiLetter(before)));
    }

    /** Whether the letter's neighbour is of another alphabet, or a symbol that does not stand beside words. */
    private static boolean clashes(char letter, char neighbour) {
        return neighbour >= 0x80
                && !isAlike(letter, neighbour)
                && script(neighbour) != UnicodeScript.INHERITED
                && "«»°\u00a0".indexOf(neighbour) < 0;
    }

    /** Western and Central European characters, and the modern Greek, Cyrillic, Hebrew and Arabic letters. */
    private static boolean isEveryday(char c) {
        return (c >= 0xA0 && c < 0x180)
                || (c >= 0x386 && c <= 0x3CE)
                || (c >= 0x400 && c <= 0x45F)
                || (c >= 0x5D0 && c <= 0x5EA)
                || (c >= 0x60C && c <= 0x669);
    }

    private static boolean isAlike(char one, char other) {
        return script(one) == script(other);
    }

    private static boolean isAsciiLetter(char c) {
        return c < 0x80 && Character.isLetter(c);
    }

    private static UnicodeScript script(char c) {
        return UnicodeScript.of(c);
    }
}
