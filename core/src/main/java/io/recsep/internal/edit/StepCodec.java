package io.recsep.internal.edit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.Separator;
import io.recsep.internal.util.Printable;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Writes an edit as text for a header, and parses it: a name and URL-encoded arguments, joined by {@code &}. */
public final class StepCodec {
    private StepCodec() {}

    /** Throws {@link IllegalArgumentException} for a step that only the library makes. */
    public static String format(EditStep step) {
        if (step instanceof EditStep.SpliceAt splice && splice.ending() == null) {
            return join("splice-at", splice.line()) + "&" + join(splice.lines().toArray());
        } else if (step instanceof EditStep.SpliceAfter splice && splice.ending() == null) {
            return join("splice-after", splice.find().source(), splice.limit()) + "&"
                    + join(splice.lines().toArray());
        } else if (step instanceof EditStep.ReplaceMatches replace
                && !replace.find().acrossLines()) {
            return join("replace", replace.find().source(), replace.with().source(), replace.limit());
        } else if (step instanceof EditStep.DeleteLines delete) {
            return join(verb(delete) + "-lines", delete.first(), delete.last());
        } else if (step instanceof EditStep.DeleteMatching delete) {
            return join(verb(delete) + "-matching", delete.find().source(), delete.limit());
        } else if (step instanceof EditStep.DeleteBetween delete) {
            String from = delete.from().source();
            return join(verb(delete) + "-between", from, delete.until().source());
        } else if (step instanceof EditStep.ChangeEnding set) {
            return join("set-ending", set.ending().tag());
        }
        throw new IllegalArgumentException("this edit cannot travel in a header");
    }

    /** Throws {@link IllegalArgumentException} unless {@link #format} gives this for some step. */
    public static EditStep parse(String text) {
        List<String> words = Arrays.stream(text.split("&", -1))
                .map(word -> URLDecoder.decode(word, UTF_8))
                .toList();
        boolean keeps = words.get(0).startsWith("keep-");
        try {
            return switch (words.get(0)) {
                case "splice-at" -> new EditStep.SpliceAt(number(words, 1), words.subList(2, words.size()), null);
                case "splice-after" ->
                    new EditStep.SpliceAfter(regex(words, 1), number(words, 2), words.subList(3, words.size()), null);
                case "replace" ->
                    new EditStep.ReplaceMatches(
                            regex(words, 1), ReplaceTemplate.parse(words.get(2), regex(words, 1)), number(words, 3));
                case "drop-lines", "keep-lines" -> new EditStep.DeleteLines(number(words, 1), number(words, 2), keeps);
                case "drop-matching", "keep-matching" ->
                    new EditStep.DeleteMatching(regex(words, 1), number(words, 2), keeps);
                case "drop-between", "keep-between" ->
                    new EditStep.DeleteBetween(regex(words, 1), regex(words, 2), keeps);
                case "set-ending" -> new EditStep.ChangeEnding(Separator.ofTag(words.get(1)));
                default -> throw new IllegalArgumentException("this recsep does not know the edit; upgrade the plugin");
            };
        } catch (IndexOutOfBoundsException e) {
            throw new IllegalArgumentException("the edit lacks an argument", e);
        }
    }

    /** Like {@link #parse}, for the value of a record's header. The failure names that header. */
    public static EditStep parseHeader(String text, String header) throws EditFailedException {
        try {
            return parse(text);
        } catch (IllegalArgumentException e) {
            throw new EditFailedException("header " + header + " is wrong: " + Printable.cause(e));
        }
    }

    private static String verb(EditStep.Delete delete) {
        return delete.inverted() ? "keep" : "drop";
    }

    private static String join(Object... words) {
        return Arrays.stream(words).map(word -> encode(word.toString())).collect(Collectors.joining("&"));
    }

    private static String encode(String word) {
        if (!UTF_8.newEncoder().canEncode(word)) {
            throw new IllegalArgumentException("the text holds half of a surrogate pair");
        }
        return URLEncoder.encode(word, UTF_8);
    }

    private static long number(List<String> words, int index) {
        return Long.parseLong(words.get(index));
    }

    private static Regex regex(List<String> words, int index) {
        return Regex.of(words.get(index));
    }
}
