package io.recsep.internal.charset.detect;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Scores an East Asian word by how common each character is: on the word list, in everyday use, or rare. */
final class CharacterFrequencies implements WordModel {
    private static final double LISTED_SHARE = 0.6;
    private static final double KANA = 1.0 / 900;
    private static final double HALF_WIDTH_KANA = 1.0 / 80;
    private static final double COMMON = 1.0 / 11_000;
    private static final double RARE = 1.0 / 1_500_000;
    private static final double WORD_END = 1.5;
    private static final double HALF_WIDTH_RUN = 3;

    private final CommonCjkCharacters common;
    private final Map<Character, Double> listed = new HashMap<>();

    CharacterFrequencies(CommonCjkCharacters common, List<Word> words) {
        this.common = common;
        StringBuilder all = new StringBuilder();
        for (Word word : words) {
            all.append(word.letters());
        }
        for (int i = 0; i < all.length(); i++) {
            listed.put(all.charAt(i), listed.getOrDefault(all.charAt(i), 0.0) + LISTED_SHARE / all.length());
        }
    }

    @Override
    public double cost(Word word) {
        String letters = word.letters();
        double cost = WORD_END;
        boolean inHalfWidth = false;
        for (int i = 0; i < letters.length(); i++) {
            char c = letters.charAt(i);
            boolean halfWidth = c >= 0xFF66 && common == CommonCjkCharacters.JAPANESE;
            cost += halfWidth && !inHalfWidth ? HALF_WIDTH_RUN : 0;
            cost -= Math.log(halfWidth ? HALF_WIDTH_KANA : listed.getOrDefault(c, 0.0) + unlisted(c));
            inHalfWidth = halfWidth;
        }
        return cost;
    }

    private double unlisted(char c) {
        if (common == CommonCjkCharacters.JAPANESE && CommonCjkCharacters.isKana(c)) {
            return KANA;
        }
        return common.has(c) ? COMMON : RARE;
    }
}
