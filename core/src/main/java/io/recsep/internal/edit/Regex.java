package io.recsep.internal.edit;

import io.recsep.internal.util.Printable;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** A user's regex, compiled so that only LF is a line break: a CR, U+0085 or U+2028 inside a line is data. */
public record Regex(Pattern pattern, boolean acrossLines) {
    private static final int FLAGS = Pattern.UNIX_LINES | Pattern.UNICODE_CASE;

    private static Regex compile(String source, boolean acrossLines) {
        try {
            return new Regex(Pattern.compile(source, acrossLines ? FLAGS | Pattern.MULTILINE : FLAGS), acrossLines);
        } catch (PatternSyntaxException e) {
            String place = e.getIndex() < 0 ? "" : " near character " + Math.min(e.getIndex() + 1, source.length());
            throw new IllegalArgumentException(
                    Printable.quoted(source) + " is not a regex: " + Printable.of(e.getDescription()) + place);
        }
    }

    /** Throws {@link IllegalArgumentException}, with a message of one line, for bad syntax. */
    public static Regex of(String source) {
        return compile(source, false);
    }

    /** The same regex for matching across lines, where {@code ^} and {@code $} match at each line's start and end. */
    public Regex multiline() {
        return compile(source(), true);
    }

    public String source() {
        return pattern.pattern();
    }

    @Override
    public String toString() {
        return Printable.quoted(source());
    }
}
