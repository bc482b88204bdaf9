package io.recsep.internal.charset.detect;

import java.lang.Character.UnicodeScript;

/**
 * A rough model of text in any language: what a character costs after the two before it. It only has to tell text from
 * the same bytes in a wrong {@link Reading}, which gives control characters, or rare ones from all over Unicode.
 */
final class CharacterCosts {
    /** Stands for a non-ASCII byte of a legacy charset, when added to that byte. */
    static final int LEGACY = 0x200000;

    private static final int FIRST_ALPHABET = 0x370;
    private static final int FIRST_SYMBOL = 0x2000;
    private static final int FIRST_EAST_ASIAN = 0x3000;
    private static final int FIRST_IDEOGRAPH = 0x3400;

    private static final double RARE = 12;

    /** The least cost of a code unit that is no character. */
    static final double IMPOSSIBLE = 20;

    private static final double NEW_SCRIPT_IN_WORD = 5;
    private static final double LATIN_AFTER_IDEOGRAPH = 2.5;
    private static final double NEXT_IN_CHART = 3;
    private static final int LONGEST_STEP_IN_CHART = 3;

    private static final String COMMON_LETTERS = "etaoinsrhldcu";
    private static final String COMMON_PUNCTUATION = ".,-:;/_\"'=()|";

    private enum AsciiKind {
        SMALL,
        CAPITAL,
        DIGIT,
        BLANK,
        PUNCTUATION,
        CONTROL,
        NOT_ASCII
    }

    private CharacterCosts() {}

    /** The cost of {@code c} after {@code beforeLast} and {@code last}, not counting a change of script. */
    static double of(int c, int last, int beforeLast) {
        if (c == '\n' && last == '\r') {
            return 0;
        } else if (countsUp(c, last, beforeLast)) {
            return NEXT_IN_CHART;
        }
        double cost = c < 0x80 ? ofAscii(c, last) : isLegacy(c) ? ofLegacy(last) : ofOther(c, last);
        // Hex, Base64 and columns of single characters mix capitals, small letters and digits freely.
        boolean inColumn = last == '\t' || last == '\n' || last == '\r';
        boolean inCode = isAlphanumeric(last) && kind(last) != kind(beforeLast);
        if (isAlphanumeric(c) && isAlphanumeric(beforeLast) && (inColumn || inCode)) {
            cost = Math.min(cost, inColumn ? 2.8 : 4.2);
        } else if (isLegacy(c) && isLegacy(beforeLast) && inColumn) {
            cost = ofLegacy(beforeLast);
        }
        if (isAlphanumeric(c) && isInAlphabet(last)) {
            return cost + NEW_SCRIPT_IN_WORD;
        } else if (isAlphanumeric(c) && last >= FIRST_IDEOGRAPH && last < LEGACY) {
            return cost + LATIN_AFTER_IDEOGRAPH;
        } else if (kind(c) == AsciiKind.CONTROL && c != last) {
            // A printer's codes come in clusters, but an alphabet in UTF-16 has the same control in every character.
            boolean inCluster =
                    c != beforeLast && (kind(last) == AsciiKind.CONTROL || kind(beforeLast) == AsciiKind.CONTROL);
            return inCluster ? 4 : cost;
        } else if (c >= 0x80 && !isLegacy(c)) {
            return c == last && cost < IMPOSSIBLE ? 2 : cost;
        }
        // Columns of single characters repeat themselves.
        return Math.min(cost, c == beforeLast ? (Character.isLetterOrDigit(c) ? 1.5 : 0.7) : c == last ? 3 : cost);
    }

    /** COMMON stands also for Latin and for marks, HAN also for kana, and UNKNOWN for the bytes of a legacy charset. */
    static UnicodeScript script(int c) {
        if (isLegacy(c)) {
            return UnicodeScript.UNKNOWN;
        } else if (isInAlphabet(c)) {
            UnicodeScript script = UnicodeScript.of(c);
            return script == UnicodeScript.INHERITED || script == UnicodeScript.UNKNOWN ? UnicodeScript.COMMON : script;
        } else if (c < FIRST_EAST_ASIAN || c > 0xFFEF || (c >= 0xFE00 && c <= 0xFEFF)) {
            return UnicodeScript.COMMON;
        }
        return c >= 0xAC00 && c <= 0xD7A3 ? UnicodeScript.HANGUL : UnicodeScript.HAN;
    }

    /** What it adds that {@code c} is in another script than the text so far. */
    static double ofNewScript(int c, int last) {
        boolean inWord = isInAlphabet(last) || (isInAlphabet(c) && last >= FIRST_EAST_ASIAN);
        return (isInAlphabet(c) ? 7 : 3) + (inWord ? NEW_SCRIPT_IN_WORD : 0);
    }

    /** Whether it is of a small script other than Latin, from Greek to Khmer. */
    static boolean isInAlphabet(int c) {
        return c >= FIRST_ALPHABET && c < FIRST_SYMBOL && c >> 8 != 0x1E;
    }

    /** A chart of Unicode lists code points in order, with or without blanks, and even those that are unassigned. */
    private static boolean countsUp(int c, int last, int beforeLast) {
        int previous = kind(last) == AsciiKind.BLANK ? beforeLast : last;
        return c > previous
                && c <= previous + LONGEST_STEP_IN_CHART
                && previous >= FIRST_ALPHABET
                && Character.isValidCodePoint(c)
                && Character.getType(c) != Character.SURROGATE;
    }

    static boolean isRareEastAsian(int c) {
        return c >= FIRST_IDEOGRAPH && c < Character.MIN_SURROGATE && !CommonCjkCharacters.isCommon((char) c);
    }

    private static double ofAscii(int c, int last) {
        AsciiKind kind = kind(c);
        AsciiKind before = kind(last);
        return switch (kind) {
            case SMALL -> (before == AsciiKind.SMALL ? 0.3 : before == AsciiKind.DIGIT ? 2.5 : 1) + ofLetter(c);
            case CAPITAL -> (before == AsciiKind.CAPITAL ? 0.8 : before == AsciiKind.SMALL ? 5 : 2.2) + ofLetter(c);
            case DIGIT -> (before == AsciiKind.DIGIT ? 0.6 : before == AsciiKind.SMALL ? 3 : 1.8) + 2.3;
            case BLANK -> c == ' ' ? 2 : 3;
            case PUNCTUATION -> COMMON_PUNCTUATION.indexOf(c) >= 0 ? 4.5 : 6.5;
            default -> ControlCharacters.isStray(c) || c == 0x7F ? 11 : 8;
        };
    }

    private static double ofLetter(int c) {
        return COMMON_LETTERS.indexOf(c | 0x20) >= 0 ? 2.7 : 3.9;
    }

    private static double ofLegacy(int last) {
        return isLegacy(last) ? 4 : 5.5;
    }

    private static boolean isAlphanumeric(int c) {
        return c < 0x80 && Character.isLetterOrDigit(c);
    }

    private static boolean isLegacy(int c) {
        return c >> 8 == LEGACY >> 8;
    }

    private static double ofOther(int c, int last) {
        int type = Character.getType(c);
        if (c > Character.MAX_CODE_POINT) {
            return 2 * IMPOSSIBLE;
        } else if (c >= 0x1F000 && c < 0x1FB00) {
            return 9; // emoji, of which Java may not know the newest
        } else if (type == Character.UNASSIGNED || type == Character.SURROGATE) {
            return IMPOSSIBLE;
        } else if (isInAlphabet(c)) {
            return isMark(c) ? ofMark(c, last) : Character.isLetter(c) ? 3.6 : 7;
        } else if (c < FIRST_SYMBOL) {
            return type == Character.CONTROL ? RARE : (c < 0x100 ? 6 : 7.5) + (last < 0x80 ? 0 : 1.5);
        } else if (c < FIRST_EAST_ASIAN) {
            boolean punctuation = (c >= 0x2009 && c <= 0x2026 && c != 0x2020) || c == '€';
            boolean drawing = c >= 0x2190 && c < 0x2900;
            return punctuation || (drawing && last >> 8 == c >> 8) ? 6 : drawing ? 10 : RARE + 2;
        } else if (c > 0xFFFF) {
            return 1.5 * RARE;
        } else if (!CommonCjkCharacters.isCommon((char) c)) {
            return RARE;
        }
        return c < 0x3100 ? 4.2 : 7.5;
    }

    /** A vowel sign or a tone mark mostly follows a letter. */
    private static double ofMark(int c, int last) {
        return last >> 8 != c >> 8 ? 8 : isMark(last) ? 6 : 2.8;
    }

    static boolean isMark(int c) {
        int type = Character.getType(c);
        return type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
    }

    private static AsciiKind kind(int c) {
        if (c >= 0x80 || c < 0) {
            return AsciiKind.NOT_ASCII;
        } else if (c == ' ' || c == '\t' || c == '\n' || c == '\r') {
            return AsciiKind.BLANK;
        } else if (c < ' ' || c == 0x7F) {
            return AsciiKind.CONTROL;
        } else if (c >= '0' && c <= '9') {
            return AsciiKind.DIGIT;
        }
        return c >= 'a' && c <= 'z'
                ? AsciiKind.SMALL
                : c >= 'A' && c <= 'Z' ? AsciiKind.CAPITAL : AsciiKind.PUNCTUATION;
    }
}
