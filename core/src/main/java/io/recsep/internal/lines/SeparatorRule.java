package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.regex.GuardedPattern;
import io.recsep.internal.util.Printable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Says where records end: the parsed form of the settings {@code recsep}, {@code quote.char}, {@code escape.char} and
 * {@code record.start.pattern}. {@code ContentInspector} resolves it for each file, and the result is stored as its
 * {@link #format} and the last three components.
 *
 * @param separators the endings of a {@link RuleType#LIST} rule; the terminator of a resolved {@link RuleType#EDI}
 *     rule; and the line break after each record of a resolved {@link RuleType#FIXED} rule, if it has one
 * @param length the bytes in each line of a {@link RuleType#FIXED} rule
 * @param quote the character that quotes cells, inside which endings are data; empty for none
 * @param escape the character that makes data of the one after it; empty for none
 * @param recordStart a regex that is found in the first line of each record; empty if each line is a record
 */
public record SeparatorRule(
        RuleType kind, List<Separator> separators, int length, String quote, String escape, String recordStart) {
    public static final SeparatorRule AUTO = new SeparatorRule(RuleType.AUTO, List.of(), 0, "");

    private static final int MAX_SEPARATORS = 32;

    /** The delimiters and blanks around cells, which cannot quote or escape. */
    private static final String NOT_IN_CELLS = ",;| \t\r\n";

    /** How a resolved {@code edi} rule starts. No separator is spelled so, because the escape is unknown. */
    private static final String RESOLVED_EDI = "\\edi:";

    private static final Pattern FIXED = Pattern.compile("fixed:0*([1-9][0-9]{0,8})(?:\\+(lf|crlf|cr|crcrlf|nel))?");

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
            Matcher fixed = FIXED.matcher(word);
            if (!fixed.matches()) {
                throw new IllegalArgumentException(
                        Printable.quoted(text) + " needs a length of 1 to 999999999 bytes, as in fixed:80");
            }
            List<Separator> lineBreak = fixed.group(2) == null ? List.of() : List.of(Separator.parse(fixed.group(2)));
            return new SeparatorRule(RuleType.FIXED, lineBreak, Integer.parseInt(fixed.group(1)), "");
        }
        if (text.startsWith(RESOLVED_EDI)) {
            Separator terminator = Separator.parse(text.substring(RESOLVED_EDI.length()));
            if (terminator.text().length() == 1) {
                return new SeparatorRule(RuleType.EDI, List.of(terminator), 0, "");
            }
        }
        List<String> items = Arrays.asList(text.split(",", -1));
        boolean commaIsLiteral = items.contains("") && !word.matches(",?[a-z]{2,}(,+[a-z]{2,})*,?");
        return of((commaIsLiteral ? List.of(text) : items)
                .stream().map(Separator::parse).toList());
    }

    /** Parses the {@link #format} of a resolved rule, of any release. There {@code edi} is those three letters. */
    public static SeparatorRule parseStored(String text) {
        return text.equalsIgnoreCase("edi") ? of(List.of(Separator.of(text))) : parse(text);
    }

    /** Returns this rule with a quote character, or with none for the empty string. */
    public SeparatorRule withQuote(String quote) {
        checkCharacter(quote, NOT_IN_CELLS, "a quote", "\" or '");
        return new SeparatorRule(kind, separators, length, quote, escape, recordStart);
    }

    /** Returns this rule with an escape character, or with none for the empty string. */
    public SeparatorRule withEscape(String escape) {
        boolean isRelease = kind == RuleType.EDI && !separators.isEmpty();
        checkCharacter(escape, isRelease ? "\r\n" : NOT_IN_CELLS, "an escape", "\\ or ?");
        if (isRelease && escape.chars().anyMatch(release -> release > 0xff)) {
            throw new IllegalArgumentException(Printable.quoted(escape) + " is not a release character");
        }
        return new SeparatorRule(kind, separators, length, quote, escape, recordStart);
    }

    /** Returns this rule with a regex for the lines that start a record, or with none for the empty string. */
    public SeparatorRule withRecordStart(String recordStart) {
        if (!recordStart.isEmpty()) {
            if (kind == RuleType.FIXED) {
                throw new IllegalArgumentException("records of a fixed length cannot have a start pattern");
            }
            GuardedPattern.compile(recordStart);
        }
        return new SeparatorRule(kind, separators, length, quote, escape, recordStart);
    }

    /** Returns this rule with the other's quote, escape and start pattern. */
    public SeparatorRule withOptionsOf(SeparatorRule other) {
        return withQuote(other.quote).withEscape(other.escape).withRecordStart(other.recordStart);
    }

    /** The escape character, unless it is also the quote. That only means doubled quotes, which escape no ending. */
    public String distinctEscape() {
        return escape.equals(quote) ? "" : escape;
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

    /**
     * The text that {@link #parse} reads back, without quote, escape and pattern. It is stored and hashed, so it must
     * not change.
     */
    public String format() {
        return switch (kind) {
            case LIST -> {
                String list = separators.stream().map(Separator::toString).collect(Collectors.joining(","));
                yield list.equalsIgnoreCase("edi")
                        ? "\\x%02x".formatted((int) list.charAt(0)) + list.substring(1)
                        : list;
            }
            case FIXED -> "fixed:" + length + (separators.isEmpty() ? "" : "+" + separators.get(0));
            case EDI -> separators.isEmpty() ? "edi" : RESOLVED_EDI + separators.get(0);
            default -> kind.name().toLowerCase(Locale.ROOT);
        };
    }

    private void checkCharacter(String character, String refused, String role, String examples) {
        if (character.isEmpty()) {
            return;
        }
        if (character.length() != 1 || Character.isSurrogate(character.charAt(0)) || refused.contains(character)) {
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
