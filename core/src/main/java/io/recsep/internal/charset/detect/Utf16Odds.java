package io.recsep.internal.charset.detect;

/**
 * Tells 8-bit text from UTF-16 where there is no NUL to go by. Any two bytes make a code unit, but those of 8-bit text
 * give mostly characters that nobody uses, from all over Unicode.
 */
final class Utf16Odds {
    private static final int FIRST_IDEOGRAPH = 0x3400;

    private Utf16Odds() {}

    /** Whether at least half of the range's code units would be odd in real text. Half a unit at its end is odd. */
    static boolean isUnlikely(Block block, int from, int to, boolean little) {
        int units = 0;
        int odd = 0;
        for (int at = from; at < to; at += 2) {
            int unit = at + 1 < to ? block.unitAt(at, little) : -1;
            int before = at > from ? block.unitAt(at - 2, little) : -1;
            int after = at + 3 < to ? block.unitAt(at + 2, little) : -1;
            units++;
            odd += unit >= 0 && isUsual(unit, before, after) ? 0 : 1;
        }
        return odd * 2 >= units && units > 0;
    }

    /** A letter beside another of its alphabet, punctuation, an emoji, or a common East Asian character. */
    private static boolean isUsual(int unit, int before, int after) {
        if (unit < 0x2000) {
            return unit >> 8 == before >> 8 || unit >> 8 == after >> 8;
        } else if (unit < FIRST_IDEOGRAPH && !CommonCjkCharacters.isCommon((char) unit)) {
            boolean punctuation = unit >= 0x2010 && unit <= 0x2026 && unit != 0x2020;
            return punctuation || (unit >= 0x2500 && unit < 0x2800);
        }
        return Character.isSurrogatePair((char) unit, (char) after)
                || Character.isSurrogatePair((char) before, (char) unit)
                || unit == 0xFE0F
                || CommonCjkCharacters.isCommon((char) unit);
    }
}
