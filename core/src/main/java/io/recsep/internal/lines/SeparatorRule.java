package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.util.Printable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * Says where records end: the parsed form of the settings {@code recsep}, {@code quote.char}, {@code escape.char} and
 * {@code record.start.pattern}. {@code ContentInspector} resolves it for each file, and the result is stored as its
 * {@link #format} and the last three components.
 *
 * @param separators the endings of a {@link RuleType#LIST} rule; the terminator of a resolved {@link RuleType#EDI}
 *     rule; and the line breaks that follow the records of a {@link RuleType#FIXED} rule, if any do
 * @param length the bytes in each line of a {@link RuleType#FIXED} rule
 * @param quote the character that quotes cells, inside which endings are data; empty for none
 * @param escape the character that makes data of the one after it; empty for none
 * @param recordStart a regex that is found in the first line of each record; empty if each line is a record
 */
public record SeparatorRule(
        RuleType kind, List<Separator> separators, int length, String quote, String escape, String recordStart) {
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
        FIXED,
        /** Can be scanned with only once it has been resolved to the terminator of a file's first interchange. */
        EDI
    }

    public SeparatorRule(RuleType kind, List<Separator> separators, int length, String quote) {
        this(kind, separators, length, quote, "", "");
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
        if (List.of("auto", "dominant", "unicode", "runs", "paragraph", "edi").contains(word)) {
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
        checkCharacter(quote, "a quote", "\" or '");
        return new SeparatorRule(kind, separators, length, quote, escape, recordStart);
    }

    /** Returns this rule with an escape character, or with none for the empty string. */
    public SeparatorRule withEscape(String escape) {
        checkCharacter(escape, "an escape", "\\ or ?");
        return new SeparatorRule(kind, separators, length, quote, escape, recordStart);
    }

    /** Returns this rule with a regex for the lines that start a record, or with none for the empty string. */
    public SeparatorRule withRecordStart(String recordStart) {
        if (!recordStart.isEmpty() && kind == RuleType.FIXED) {
            throw new IllegalArgumentException("records of a fixed length cannot have a start pattern");
        }
        return new SeparatorRule(kind, separators, length, quote, escape, recordStart);
    }

    /** Returns this rule with the other's quote, escape and start pattern. */
    public SeparatorRule withOptionsOf(SeparatorRule other) {
        return withQuote(other.quote).withEscape(other.escape).withRecordStart(other.recordStart);
    }

    /** Tells whether records may go in blocks, which the sink of every release must split as the source did. */
    public boolean allowsBlocks() {
        return escape.isEmpty()
                && recordStart.isEmpty()
                && kind != RuleType.EDI
                && (kind != RuleType.FIXED || separators.isEmpty());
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

    private void checkCharacter(String character, String role, String examples) {
        if (character.isEmpty()) {
            return;
        }
        if (character.length() != 1 || Character.isSurrogate(character.charAt(0)) || ",;| \t\r\n".contains(character)) {
            throw new IllegalArgumentException(
                    Printable.quoted(character) + " is not " + role + ": give one character, such as " + examples);
        }
        if (kind == RuleType.FIXED) {
            throw new IllegalArgumentException("lines of a fixed length cannot have " + role + " character");
        }
        if (separators.stream().anyMatch(separator -> separator.text().contains(character))) {
            throw new IllegalArgumentException(role.replaceFirst("an?", "the") + " character is part of a separator");
        }
    }
}
