package io.recsep.internal.charset.detect;

import java.util.ArrayList;
import java.util.List;

/**
 * A sample as one charset decodes it, split into words.
 *
 * @param layoutCost the cost of all that does not depend on the language: punctuation, case and changes of script
 * @param invalidCharacters how many characters are undecodable, C1 controls or for private use
 */
record DecodedSample(List<Word> words, double layoutCost, int invalidCharacters, boolean allLatin) {
    private static final double CAPITALISED = 0.7;
    private static final double ALL_CAPITALS = 2;
    private static final double ODD_CASE = 6.5;
    private static final double SCRIPT_CHANGE = 8;
    private static final double SCRIPT_CHANGE_UNSPACED = 4;
    private static final double ACCENT_BESIDE_DIGIT = 3.5;

    static DecodedSample of(String text) {
        List<Word> words = new ArrayList<>();
        double cost = 0;
        int invalid = 0;
        boolean allLatin = true;
        int at = 0;
        while (at < text.length()) {
            Script script = scriptAt(text, at);
            if (script == Script.NONE) {
                cost += PunctuationCosts.cost(text, at);
                invalid += PunctuationCosts.isInvalid(text.charAt(at)) ? 1 : 0;
                at++;
                continue;
            }
            int start = at;
            at = runEnd(text, start);
            words.add(Word.of(text, start, at));
            allLatin &= script == Script.LATIN;
            cost += caseCost(text, start, at) + edgeCost(text, start, at, script);
        }
        return new DecodedSample(words, cost, invalid, allLatin);
    }

    /** The words alone. For a language's word list, the layout cost would be a large share of the time to load it. */
    static List<Word> wordsOf(String text) {
        List<Word> words = new ArrayList<>();
        int end;
        for (int start = 0; start < text.length(); start = end) {
            end = runEnd(text, start);
            if (scriptAt(text, start) != Script.NONE) {
                words.add(Word.of(text, start, end));
            }
        }
        return words;
    }

    private static int runEnd(String text, int start) {
        Script script = scriptAt(text, start);
        int end = start + 1;
        while (end < text.length() && Script.of(text.charAt(end)) == script) {
            end++;
        }
        return end;
    }

    static Script scriptAt(String text, int index) {
        return index < 0 || index >= text.length() ? Script.NONE : Script.of(text.charAt(index));
    }

    private static double caseCost(String text, int from, int to) {
        double cost = 0;
        int capitalsInRow = 0;
        for (int i = from; i < to; i++) {
            char c = text.charAt(i);
            if (Character.isUpperCase(c)) {
                capitalsInRow++;
                if (capitalsInRow == 1) {
                    cost += i == from ? CAPITALISED : ODD_CASE;
                } else if (capitalsInRow == 2) {
                    cost += ALL_CAPITALS;
                }
            } else if (Character.isLowerCase(c) && c != 'ß') {
                cost += capitalsInRow > 1 ? ODD_CASE : 0;
                capitalsInRow = 0;
            }
        }
        return cost;
    }

    private static double edgeCost(String text, int from, int to, Script script) {
        Script next = scriptAt(text, to);
        double cost = 0;
        if (next != Script.NONE) {
            cost += script.isSpaced() && next.isSpaced() ? SCRIPT_CHANGE : SCRIPT_CHANGE_UNSPACED;
        }
        if (script != Script.EAST_ASIAN) {
            cost += text.charAt(from) >= 0x80 && isDigit(text, from - 1) ? ACCENT_BESIDE_DIGIT : 0;
            cost += text.charAt(to - 1) >= 0x80 && isDigit(text, to) ? ACCENT_BESIDE_DIGIT : 0;
        }
        return cost;
    }

    private static boolean isDigit(String text, int index) {
        return index >= 0 && index < text.length() && text.charAt(index) >= '0' && text.charAt(index) <= '9';
    }
}
