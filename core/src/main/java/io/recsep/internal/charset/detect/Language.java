package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A language that text is scored against: a row of {@code languages.txt}. Its word list is loaded on first use. */
final class Language {
    /** A charset's cost by its column in the table: usual, less usual, rare, very rare. */
    private static final double[] COLUMN_COSTS = {0, 1.5, 4.5, 6.5};

    /** English is first. */
    static final List<Language> ALL = readTable();

    final int index;
    final double rarity;
    /** Roughly its share of the words in a mixture of languages. */
    final double share;

    final Script script;
    /** The cost of each charset that the language is written in, by name. */
    final Map<String, Double> charsets = new LinkedHashMap<>();

    private final String tag;
    private final String extraLetters;
    private volatile @Nullable WordModel model;

    private Language(int index, String row) {
        String[] fields = row.split("\\|", -1);
        String[] name = fields[0].strip().split(" ", -1);
        this.index = index;
        this.tag = name[0];
        this.script = Script.valueOf(name[1]);
        this.rarity = Double.parseDouble(name[2]);
        this.share = 0.8 * Math.exp(-rarity);
        this.extraLetters = fields[1].strip();
        for (int column = 0; column < COLUMN_COSTS.length; column++) {
            for (String charset : fields[2 + column].split(" ", -1)) {
                if (!charset.isEmpty()) {
                    charsets.put(charset, COLUMN_COSTS[column]);
                }
            }
        }
    }

    double cost(Word word) {
        if (word.script() != script) {
            return Double.POSITIVE_INFINITY;
        }
        WordModel known = model;
        if (known == null) {
            known = loadModel();
            model = known;
        }
        return known.cost(word);
    }

    private WordModel loadModel() {
        List<Word> words = DecodedSample.wordsOf(resource("words/" + tag + ".txt"));
        return switch (tag) {
            case "zh-hans" -> new CharacterFrequencies(CommonCjkCharacters.SIMPLIFIED, words);
            case "zh-hant" -> new CharacterFrequencies(CommonCjkCharacters.TRADITIONAL, words);
            case "ja" -> new CharacterFrequencies(CommonCjkCharacters.JAPANESE, words);
            case "ko" -> new CharacterFrequencies(CommonCjkCharacters.KOREAN, words);
            default -> new TrigramModel(script, extraLetters, words);
        };
    }

    private static List<Language> readTable() {
        List<Language> languages = new ArrayList<>();
        for (String line : resource("languages.txt").split("\n", -1)) {
            if (!line.isBlank() && !line.startsWith("#")) {
                languages.add(new Language(languages.size(), line.strip()));
            }
        }
        return List.copyOf(languages);
    }

    private static String resource(String name) {
        try (InputStream in = Language.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new IllegalStateException(name + " is missing from recsep's jar; install it again");
            }
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + name + " from recsep's jar", e);
        }
    }
}
