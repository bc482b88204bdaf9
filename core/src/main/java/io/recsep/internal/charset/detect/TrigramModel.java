package io.recsep.internal.charset.detect;

import java.util.Arrays;
import java.util.List;

/**
 * Scores a word by the chance of each letter after the two before it, learnt from a language's word list. The lists are
 * short, so that chance is smoothed with the chance after one letter, after any vowel or consonant, and anywhere.
 */
final class TrigramModel implements WordModel {
    private static final String VOWELS = "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýÿāăąēėęěīįıōőœūůűųơư"
            + "ảạằắẳẵặầấẩẫậẻẽẹềếểễệỉĩịỏọồốổỗộờớởỡợủũụừứửữựỳỷỹỵ" + "аеёиоуыэюяіїєαεηιουωάέήίόύώϊϋΐΰ";
    private static final int EDGE = 0;
    private static final int VOWEL = 1;
    private static final int CONSONANT = 2;
    private static final double UNLISTED_LETTER = 11;
    private static final double VOWEL_POINT = 4.5;
    private static final double REVERSED = 2;
    private static final double LONE_LETTER = 8;
    private static final double ACCENT_LIST_LETTER = 3;

    // How many observations of a longer context it takes to weigh as much as the shorter one.
    private static final double TRIGRAM_SMOOTHING = 12;
    private static final double PAIR_SMOOTHING = 24;
    private static final double KIND_SMOOTHING = 40;

    private final Script script;
    /** Each letter's index from 1, by its character. {@link #EDGE} stands for a word's edge or a foreign letter. */
    private final byte[] indexes = new byte[0x1F00];

    private final byte[] kinds = new byte[Byte.MAX_VALUE];
    private int size = 1;

    private final float[] afterLetter;
    private final int[] pairCounts;
    private final int[] trigramKeys;
    private final short[] trigramCounts;
    /** The cost of a letter's being ASCII. It is taken off for a word that is already known to be ASCII. */
    private final double asciiCost;

    TrigramModel(Script script, String extraLetters, List<Word> words) {
        this.script = script;
        addLetters(script == Script.LATIN ? "abcdefghijklmnopqrstuvwxyz" : "");
        int asciiLetters = size;
        addLetters(extraLetters);
        int trigrams = 0;
        for (Word word : words) {
            addLetters(word.letters().replace('İ', 'i'));
            trigrams += word.letters().length() + 1;
        }
        if (indexes['ı'] != EDGE) {
            indexes['İ'] = indexes['i'];
        }
        if (indexes['ţ'] != EDGE) {
            // Romanian is written with a comma below, or a cedilla where the charset has no other.
            indexes['ș'] = indexes['ş'];
            indexes['ț'] = indexes['ţ'];
        }
        pairCounts = new int[size * size];
        trigramKeys = new int[2 * Integer.highestOneBit(trigrams + trigrams / 4)];
        trigramCounts = new short[trigramKeys.length];
        for (Word word : words) {
            count(word.letters());
        }
        double[] even = new double[size];
        Arrays.fill(even, 1.0 / size);
        double[] anywhere = smoothed(followers(-1), even, size / 2.0);
        afterLetter = smoothPairs(anywhere);
        double asciiShare = 0;
        for (int letter = 0; letter < asciiLetters; letter++) {
            asciiShare += anywhere[letter];
        }
        asciiCost = -Math.log(asciiShare);
    }

    @Override
    public double cost(Word word) {
        String letters = word.letters();
        double cost = cost(letters);
        if (letters.length() == 1 && !word.ascii() && cost < Double.POSITIVE_INFINITY) {
            // A lone letter is often an initial or a code, so it must never favour a non-Latin script.
            return script == Script.LATIN ? Math.min(cost, LONE_LETTER) : Math.max(cost, LONE_LETTER);
        }
        if (script == Script.LATIN && cost < Double.POSITIVE_INFINITY && isAccentList(letters)) {
            return Math.min(cost, ACCENT_LIST_LETTER * (letters.length() + 1));
        }
        if (script == Script.HEBREW) {
            // Older Hebrew files are stored in visual order.
            String reversed = new StringBuilder(letters).reverse().toString();
            return Math.min(cost, REVERSED + cost(reversed));
        }
        return word.ascii() ? cost - asciiCost * letters.length() : cost;
    }

    /** Three or more accented letters and nothing else, such as äöü or æøå, which people type to test a system. */
    private static boolean isAccentList(String letters) {
        for (int i = 0; i < letters.length(); i++) {
            if (letters.charAt(i) < 0x80) {
                return false;
            }
        }
        return letters.length() >= 3;
    }

    private double cost(String letters) {
        double cost = 0;
        double chance = 1;
        int first = EDGE;
        int second = EDGE;
        for (int i = 0; i < letters.length(); i++) {
            char c = letters.charAt(i);
            int letter = c < indexes.length ? indexes[c] : EDGE;
            if (letter == EDGE) {
                if (script == Script.LATIN) {
                    return Double.POSITIVE_INFINITY;
                }
                cost += Character.getType(c) == Character.NON_SPACING_MARK ? VOWEL_POINT : UNLISTED_LETTER;
                continue;
            }
            chance *= chance(first, second, letter);
            first = second;
            second = letter;
            if (chance < 1e-200) {
                cost -= Math.log(chance);
                chance = 1;
            }
        }
        return cost - Math.log(chance * chance(first, second, EDGE));
    }

    private double chance(int first, int second, int letter) {
        double shorter = afterLetter[second * size + letter];
        int seen = second == EDGE ? 0 : pairCounts[first * size + second];
        return seen == 0
                ? shorter
                : (trigramCounts[slot(key(first, second, letter))] + TRIGRAM_SMOOTHING * shorter)
                        / (seen + TRIGRAM_SMOOTHING);
    }

    private void addLetters(String letters) {
        for (int i = 0; i < letters.length(); i++) {
            char c = letters.charAt(i);
            if (indexes[c] == EDGE) {
                kinds[size] = (byte) (VOWELS.indexOf(c) >= 0 ? VOWEL : CONSONANT);
                indexes[c] = (byte) size++;
            }
        }
    }

    private void count(String letters) {
        int first = EDGE;
        int second = EDGE;
        for (int i = 0; i <= letters.length(); i++) {
            int letter = i < letters.length() ? indexes[letters.charAt(i)] : EDGE;
            pairCounts[second * size + letter]++;
            int key = key(first, second, letter);
            int slot = slot(key);
            trigramKeys[slot] = key;
            trigramCounts[slot]++;
            first = second;
            second = letter;
        }
    }

    private float[] smoothPairs(double[] anywhere) {
        double[][] afterKind = new double[3][];
        for (int kind = EDGE; kind <= CONSONANT; kind++) {
            afterKind[kind] = smoothed(followers(kind), anywhere, KIND_SMOOTHING);
        }
        float[] chances = new float[size * size];
        for (int before = 0; before < size; before++) {
            int[] counts = Arrays.copyOfRange(pairCounts, before * size, (before + 1) * size);
            double[] row = smoothed(counts, afterKind[kinds[before]], PAIR_SMOOTHING);
            for (int letter = 0; letter < size; letter++) {
                chances[before * size + letter] = (float) row[letter];
            }
        }
        return chances;
    }

    /** How often each letter follows one of that kind, or of any kind for -1. */
    private int[] followers(int kind) {
        int[] counts = new int[size];
        for (int before = 0; before < size; before++) {
            for (int letter = 0; letter < size && (kind < 0 || kinds[before] == kind); letter++) {
                counts[letter] += pairCounts[before * size + letter];
            }
        }
        return counts;
    }

    /** Chances from counts, as if {@code weight} more had been seen that follow the prior. */
    private static double[] smoothed(int[] counts, double[] prior, double weight) {
        double total = weight;
        for (int count : counts) {
            total += count;
        }
        double[] chances = new double[counts.length];
        for (int i = 0; i < counts.length; i++) {
            chances[i] = (counts[i] + weight * prior[i]) / total;
        }
        return chances;
    }

    private static int key(int first, int second, int letter) {
        return 1 << 24 | first << 16 | second << 8 | letter;
    }

    /** The slot that holds the key, or the empty one where it belongs. */
    private int slot(int key) {
        int mask = trigramKeys.length - 1;
        int slot = ((key * 0x9E3779B1) >>> 16) & mask;
        while (trigramKeys[slot] != key && trigramKeys[slot] != 0) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }
}
