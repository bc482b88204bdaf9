package io.recsep.internal.edit;

import io.recsep.internal.regex.GuardedPattern;
import io.recsep.internal.util.Printable;
import java.util.regex.Pattern;

/**
 * What an edit searches for, in each line or across lines.
 *
 * @param typed the regex or the literal text as the user gave it, for messages
 */
public record Regex(GuardedPattern pattern, boolean acrossLines, String typed) {
    /** Throws {@link IllegalArgumentException}, with a message of one line, for a regex that cannot be used. */
    public static Regex of(String source) {
        return new Regex(GuardedPattern.compile(source), false, source);
    }

    /** Finds this very text. A CRLF in it also matches LF, which stands for every ending in a search across lines. */
    public static Regex literal(String text) {
        if (text.isEmpty()) {
            throw new IllegalArgumentException("the text to find is empty");
        }
        return new Regex(GuardedPattern.compile(Pattern.quote(text).replace("\r\n", "\\E\r?\n\\Q")), false, text);
    }

    /** The same regex for matching across lines, where {@code ^} and {@code $} match at each line's start and end. */
    public Regex multiline() {
        return new Regex(pattern.multiline(), true, typed);
    }

    public String source() {
        return pattern.source();
    }

    @Override
    public String toString() {
        return Printable.quoted(typed);
    }
}
