package io.recsep.internal.regex;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Steps through a valid regex's characters, escapes and classes, as {@link Pattern} reads them. */
final class RegexCursor {
    static final int END = -1;

    private static final Pattern ESCAPE_OR_QUOTE = Pattern.compile("(?s)\\\\Q(.*?)(?:\\\\E|\\z)|\\\\.");
    private static final String DIGITS = "0123456789";

    /** The regex, with each {@code \Q...\E} written as single escapes. */
    final String source;

    /** Whether the flag {@code x} is on, under which blanks and comments are passed over. */
    boolean comments;

    private int index;

    RegexCursor(String regex) {
        source = ESCAPE_OR_QUOTE
                .matcher(regex)
                .replaceAll(found ->
                        Matcher.quoteReplacement(found.group(1) == null ? found.group() : escaped(found.group(1))));
    }

    int index() {
        return index;
    }

    /** Returns the next code point, or {@link #END}, and moves up to it. */
    int peek() {
        while (comments && index < source.length() && " \t\n\u000b\f\r#".indexOf(source.charAt(index)) >= 0) {
            int last = source.charAt(index) == '#' ? source.indexOf('\n', index) : index;
            index = last < 0 ? source.length() : last + 1;
        }
        return index < source.length() ? source.codePointAt(index) : END;
    }

    int read() {
        peek();
        return readRaw();
    }

    /** Reads the next character if it is one of these. */
    boolean skip(String characters) {
        if (peek() == END || characters.indexOf(peek()) < 0) {
            return false;
        }
        read();
        return true;
    }

    void skipPast(char last) {
        int next;
        do {
            next = read();
        } while (next != last && next != END);
    }

    /** Reads the rest of a character class, after its bracket. */
    void skipClass() {
        index += source.startsWith("^", index) ? 1 : 0;
        skip("]"); // a literal, in first place
        for (int next = read(); next != ']' && next != END; next = read()) {
            if (next == '[') {
                skipClass();
            } else if (next == '\\') {
                skipEscape(0);
            }
        }
    }

    /**
     * Reads the rest of an escape, after its backslash. Returns true for an anchor or a back reference, which can match
     * without a character.
     *
     * @param groups how many capturing groups have been opened, which says where a back reference's number ends
     */
    boolean skipEscape(int groups) {
        int letter = readRaw();
        switch (letter) {
            case 'c' -> read();
            case 'k' -> skipPast('>');
            case 'N' -> skipPast('}');
            case 'p', 'P' -> {
                if (read() == '{') {
                    skipPast('}');
                }
            }
            case 'x' -> {
                if (read() == '{') {
                    skipPast('}');
                } else {
                    read();
                }
            }
            case 'u' -> {
                boolean pair = source.substring(index, Math.min(index + 10, source.length()))
                        .matches("(?i)d[89ab]..\\\\ud[c-f]..");
                for (int count = pair ? 10 : 4; count > 0; count--) {
                    read();
                }
            }
            case '0' -> {
                boolean mayHaveThree = read() <= '3';
                if (skip("01234567") && mayHaveThree) {
                    skip("01234567");
                }
            }
            case 'b' -> index += peek() == '{' && source.startsWith("{g}", index) ? 3 : 0;
            case '1', '2', '3', '4', '5', '6', '7', '8', '9' -> {
                int number = letter - '0';
                while (DIGITS.indexOf(peek()) >= 0 && 10 * number + (peek() - '0') <= groups) {
                    number = 10 * number + (read() - '0');
                }
            }
            default -> {}
        }
        return "AbBGkzZ123456789".indexOf(letter) >= 0;
    }

    private int readRaw() {
        if (index == source.length()) {
            return END;
        }
        int next = source.codePointAt(index);
        index += Character.charCount(next);
        return next;
    }

    private static String escaped(String quoted) {
        return quoted.replaceAll("[\\p{ASCII}&&\\P{Alnum}]", "\\\\$0").replaceFirst("^[0-9]", "\\\\x3$0");
    }
}
