package io.recsep.internal.charset.detect;

import java.lang.Character.UnicodeScript;

/**
 * Tells quickly whether a byte 0A in UTF-16 may end a line of other text. Real characters have that byte too: all of
 * Gurmukhi and Gujarati (U+0Axx), and some such as 上, ┊ and 😊. Other text shows in the units that lead up to it,
 * which cost more than ordinary characters do.
 */
record Utf16Hints(Block block, Reading own) {
    /** The cost of an everyday Chinese character. Letters of an alphabet cost less. */
    private static final double ORDINARY = 7.5;
    /** Two rare characters cost this much more than ordinary ones, and so does one that is impossible. */
    private static final double SURPRISE = 8;

    private static final int LOOK_BACK = 48;
    /** UTF-16 in any language nearly always has an ASCII character, such as a line feed, within so many bytes. */
    private static final int ASCII_REACH = 512;

    /** {@code at} is the index of a unit that is no line feed. */
    boolean endsOtherLine(int at) {
        int lineFeed = block.at(at + 1) == '\n' ? at + 1 : at;
        if (block.at(lineFeed) != '\n' || isInWord(at)) {
            return false;
        } else if (block.at(lineFeed - 1) == '\r') {
            return true;
        }
        // Other text that ends inside a unit leaves the UTF-16 after it out of step.
        return (lineFeed == at + 1 && (isSurprising(at) || startOfAsciiLine(at) >= 0)) || !goesOnInStep(at);
    }

    /**
     * Where the line starts, if its bytes up to the end of this unit are a line of ASCII, and as UTF-16 they are two
     * characters or more that are neither all everyday ones nor the start of a word. Otherwise -1.
     */
    int startOfAsciiLine(int last) {
        boolean ordinary = true;
        int at = last;
        for (; at >= 0 && last - at < LOOK_BACK && isPrintablePair(at, at == last); at -= 2) {
            ordinary &= costAt(at) <= ORDINARY;
        }
        boolean startsLine = own.unitAt(block, at) == '\n' || (at < 0 && block.position() == 0);
        boolean inWord = isCommonAt(last) && isCommonAt(last + 2);
        return startsLine && !ordinary && !inWord && last - at > 2 ? at + 2 : -1;
    }

    /**
     * Where the line starts that ends in this unit, if it follows an 8-bit line and has only everyday East Asian
     * characters, two or more, that are no UTF-8. Otherwise -1. As legacy text they cost about the same.
     */
    int startOfEastAsianLine(int ending) {
        int start = ending;
        while (start >= 2 && ending - start < ASCII_REACH && isCommonAt(start - 2)) {
            start -= 2;
        }
        boolean isLine = own.unitAt(block, ending) == '\n' && block.at(start - 1) == '\n' && ending - start > 2;
        return isLine && !block.isUtf8(start, ending) ? start : -1;
    }

    private boolean isCommonAt(int at) {
        return CommonCjkCharacters.isCommon((char) own.unitAt(block, at));
    }

    private boolean isPrintablePair(int at, boolean endsLine) {
        int first = block.at(at);
        int second = block.at(at + 1);
        return endsLine
                ? second == '\n' && (first == '\r' || isPrintable(first))
                : isPrintable(first) && isPrintable(second);
    }

    private static boolean isPrintable(int b) {
        return (b >= ' ' && b < 0x7F) || b == '\t';
    }

    /** Whether the unit is a letter of a word in an alphabet. */
    private boolean isInWord(int at) {
        int unit = own.unitAt(block, at);
        int before = own.unitAt(block, at - 2);
        return CharacterCosts.isInAlphabet(unit)
                && Character.isDefined(unit)
                && (before >> 7 == unit >> 7 || own.unitAt(block, at + 2) >> 7 == unit >> 7)
                && (before >> 7 == unit >> 7 || isAscii(at - 2));
    }

    /** Whether the units up to this one cost too much, back to any that other text could start at. */
    private boolean isSurprising(int last) {
        double excess = 0;
        for (int at = last; at >= Math.max(0, last - LOOK_BACK) && excess > -SURPRISE && !isAscii(at); at -= 2) {
            excess += Math.max(costAt(at) - ORDINARY, -1); // tabs or a rule give cheap characters by chance
            if (excess >= SURPRISE) {
                return true;
            }
        }
        return false;
    }

    private double costAt(int at) {
        int unit = own.unitAt(block, at);
        int before = own.unitAt(block, at - 2);
        if (Character.isSurrogatePair((char) before, (char) unit)
                || Character.isSurrogatePair((char) unit, (char) own.unitAt(block, at + 2))) {
            return 0;
        }
        UnicodeScript script = CharacterCosts.script(unit);
        UnicodeScript earlier = CharacterCosts.script(before);
        boolean changes = script != earlier && script != UnicodeScript.COMMON && earlier != UnicodeScript.COMMON;
        return CharacterCosts.of(unit, before, -1) + (changes ? CharacterCosts.ofNewScript(unit, before) : 0);
    }

    private boolean goesOnInStep(int from) {
        for (int at = from + 2; at < from + ASCII_REACH; at += 2) {
            if (isAscii(at)) {
                return true;
            }
        }
        return false;
    }

    /** Other text seldom gives a wide unit that is ASCII. UTF-32 does, but after a NUL. */
    boolean isAscii(int at) {
        int unit = own.unitAt(block, at);
        return unit > 0 && unit < 0x80 && own.unitAt(block, at - own.unit) != 0;
    }
}
