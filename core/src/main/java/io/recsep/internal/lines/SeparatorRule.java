package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.util.Printable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * Says where lines end: the parsed form of the settings {@code recsep} and {@code quote.char}.
 *
 * @param separators the endings of a {@link RuleType#LIST} rule
 * @param length the bytes in each line of a {@link RuleType#FIXED} rule
 * @param quote the character that quotes cells, inside which endings are data; empty for none
 */
public record SeparatorRule(RuleType kind, List<Separator> separators, int length, String quote) {
    public static final SeparatorRule AUTO = new SeparatorRule(RuleType.AUTO, List.of(), 0, "");

    private static final int MAX_SEPARATORS = 32;

    public enum RuleType {
        AUTO,
        /** Cannot be scanned with. {@link EndingCounts} first resolves it to the file's commonest ending. */
        DOMINANT,
        LIST,
        UNICODE,
        RUNS,
        PARAGRAPH,
        FIXED
    }

    public static SeparatorRule of(List<Separator> separators) {
        if (separators.isEmpty() || separators.size() > MAX_SEPARATORS || separators.contains(Separator.NONE)) {
            throw new IllegalArgumentException("a list has 1 to " + MAX_SEPARATORS + " separators, none empty");
        }
        return new SeparatorRule(RuleType.LIST, List.copyOf(separators), 0, "");
    }

    /** Parses a rule as a user writes it. An {@link IllegalArgumentException} says how to write it correctly. */
    public static SeparatorRule parse(String text) {
        String word = text.strip().toLowerCase(Locale.ROOT);
        if (List.of("auto", "dominant", "unicode", "runs", "paragraph").contains(word)) {
            return new SeparatorRule(RuleType.valueOf(word.toUpperCase(Locale.ROOT)), List.of(), 0, "");
        }
        if (word.startsWith("fixed")) {
            if (!word.matches("fixed:0*[1-9][0-9]{0,8}")) {
                throw new IllegalArgumentException(
                        Printable.quoted(text) + " needs a length of 1 to 999999999 bytes, as in fixed:80");
            }
            int length = Integer.parseInt(word.substring("fixed:".length()));
            return new SeparatorRule(RuleType.FIXED, List.of(), length, "");
        }
        List<String> items = Arrays.asList(text.split(",", -1));
        boolean commaIsLiteral = items.contains("") && !word.matches(",?[a-z]{2,}(,+[a-z]{2,})*,?");
        return of((commaIsLiteral ? List.of(text) : items)
                .stream().map(Separator::parse).toList());
    }

    /** Returns this rule with a quote character, or with none for the empty string. */
    public SeparatorRule withQuote(String quote) {
        if (!quote.isEmpty()) {
            if (quote.length() != 1 || Character.isSurrogate(quote.charAt(0)) || ",;| \t\r\n".contains(quote)) {
                throw new IllegalArgumentException(
                        Printable.quoted(quote) + " is not a quote: give one character, such as \" or '");
            }
            if (kind == RuleType.FIXED) {
                throw new IllegalArgumentException("lines of a fixed length cannot have a quote character");
            }
            if (separators.stream().anyMatch(separator -> separator.text().contains(quote))) {
                throw new IllegalArgumentException("the quote character is part of a separator");
            }
        }
        return new SeparatorRule(kind, separators, length, quote);
    }

    /** Tells whether files read by this rule normally hold control bytes, so that those do not suggest binary. */
    public boolean expectsControls() {
        return kind == RuleType.FIXED
                || separators.stream()
                        .flatMapToInt(separator -> separator.text().chars())
                        .anyMatch(next -> next < ' ' && "\r\n\t".indexOf(next) < 0);
    }

    /** The text that {@link #parse} reads back, without the quote. It is stored and hashed, so it must not change. */
    public String format() {
        return switch (kind) {
            case LIST -> separators.stream().map(Separator::toString).collect(Collectors.joining(","));
            case FIXED -> "fixed:" + length;
            default -> kind.name().toLowerCase(Locale.ROOT);
        };
    }
}
