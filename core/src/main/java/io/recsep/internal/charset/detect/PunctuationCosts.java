package io.recsep.internal.charset.detect;

import java.util.HashMap;
import java.util.Map;

/** The cost of each character that is not a letter, by its place in relation to the words around it. */
final class PunctuationCosts {
    private static final double INVALID = 22;
    private static final double REPEATED = 2;
    private static final String REPEATABLE = "\u00A0–—―…•·°§¯¤";
    private static final double DRAWING_CONTINUED = 3;
    private static final ByPosition UNCOMMON = new ByPosition(12.5, 15, 15, 17);
    private static final ByPosition FULL_WIDTH = new ByPosition(8, 14, 14, 17);
    private static final Map<Character, ByPosition> COSTS = new HashMap<>();

    /** The cost away from letters, at the end of a word, at the start of one, and between two letters. */
    private record ByPosition(double alone, double after, double before, double inside) {}

    static {
        // ASCII has costs too: one charset may decode it as a second byte, and EBCDIC pages differ in it.
        put(" \t\r\n", 0, 0, 0, 0);
        put("0123456789,.-/:;\"'()=_<>", 2.5, 2.5, 2.5, 3);
        put("!?", 6, 3.5, 9, 9);
        put("|@&*+", 4.5, 5, 5, 5);
        put("[{", 4.5, 7, 4.5, 9);
        put("$#", 5, 8, 5.5, 9);
        put("]}%", 4.5, 6.5, 9, 10);
        put("\\^`~", 6.5, 8.5, 7, 8.5);

        put("’", 8, 6.5, 11, 3);
        put("‘", 8, 9, 6.5, 11);
        put("“", 6, 6.5, 5.5, 13);
        put("”", 6, 5.5, 9, 13);
        put("„", 7, 13, 6, 14);
        put("«", 6, 8.5, 5.5, 13);
        put("»", 6, 5.5, 8, 13);
        put("‚‹›", 10, 12, 10.5, 15);
        put("¿¡", 9, 14, 7, 15);
        put("–—―", 5, 8, 8, 8.5);
        put("…", 5, 6, 9.5, 11);
        put("\u00A0", 5.5, 7, 7, 8);
        put("\u00AD", 12, 13, 13, 12);
        put("´", 11, 11, 12, 8.5);
        put("•·", 6.5, 11, 9.5, 10);
        put("€£", 4.5, 10, 11, 14);
        put("©§", 5, 11, 10.5, 15);
        put("®™", 7, 7, 12, 13);
        put("°", 5, 7.5, 6, 11);
        put("ºª", 6.5, 8, 9, 12);
        put("²³", 8, 8, 13, 14);
        put("µ", 8, 13, 7, 13);
        put("×", 6.5, 10, 10, 11);
        put("¥¢±½¼¾№₪₫฿", 7.5, 12, 12, 15);
        put("÷¶†‡‰¹¬¦¤ƒ", 10, 13, 14, 16);
        put("،؛؟", 6, 4, 9, 8);
        put("׳״־", 10, 8, 10, 8);
        put("\u200C\u200E\u200F", 9, 9, 9, 8);
        put("、。，", 4, 9, 9, 11);
        put("\u3000「」『』《》【】（）：；！？・．～", 6, 11, 11, 13);
        put("─│═║█", 9, 12, 12, 16);
        put(SampleDecoder.UNFINISHED, 9, 9, 9, 9);
    }

    private PunctuationCosts() {}

    static double cost(String text, int index) {
        char c = text.charAt(index);
        if (isInvalid(c)) {
            return INVALID;
        }
        char previous = index == 0 ? ' ' : text.charAt(index - 1);
        if (c == previous && (c >= 0x2500 || REPEATABLE.indexOf(c) >= 0)) {
            return REPEATED;
        }
        if (isDrawing(c) && isDrawing(previous) && (isHorizontalLine(c) || isHorizontalLine(previous))) {
            return DRAWING_CONTINUED;
        }
        ByPosition costs = COSTS.getOrDefault(c, c >= 0xFF01 && c <= 0xFF5E ? FULL_WIDTH : UNCOMMON);
        boolean afterWord = DecodedSample.scriptAt(text, index - 1).isSpaced();
        boolean beforeWord = DecodedSample.scriptAt(text, index + 1).isSpaced();
        if (afterWord) {
            return beforeWord ? costs.inside : costs.after;
        }
        return beforeWord ? costs.before : costs.alone;
    }

    static boolean isInvalid(int c) {
        return c == SampleDecoder.UNDECODABLE || (c >= 0x80 && c < 0xA0) || (c >= 0xE000 && c < 0xF900);
    }

    private static boolean isDrawing(char c) {
        return c >= 0x2500 && c <= 0x2593;
    }

    private static boolean isHorizontalLine(char c) {
        return c == '─' || c == '═';
    }

    private static void put(String characters, double alone, double after, double before, double inside) {
        ByPosition costs = new ByPosition(alone, after, before, inside);
        for (int i = 0; i < characters.length(); i++) {
            COSTS.put(characters.charAt(i), costs);
        }
    }
}
