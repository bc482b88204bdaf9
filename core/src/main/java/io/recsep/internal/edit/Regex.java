package io.recsep.internal.edit;

import io.recsep.internal.util.Printable;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** A user's regex, compiled so that only LF is a line break: a CR, U+0085 or U+2028 inside a line is data. */
public final class Regex {
    private static final int FLAGS = Pattern.UNIX_LINES | Pattern.UNICODE_CASE;

    private final Pattern pattern;
    private final boolean acrossLines;

    private Regex(String source, boolean acrossLines) {
        try {
            this.pattern = Pattern.compile(source, acrossLines ? FLAGS | Pattern.MULTILINE : FLAGS);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException("%s is not a regex: %s%s"
                    .formatted(
                            Printable.quoted(source),
                            Printable.of(e.getDescription()),
                            e.getIndex() < 0 ? "" : " near character " + Math.min(e.getIndex() + 1, source.length())));
        }
        this.acrossLines = acrossLines;
    }

    /** Throws {@link IllegalArgumentException}, with a message of one line, if it is no regex. */
    public static Regex of(String source) {
        return new Regex(source, false);
    }

    /** The same regex for text of many lines, at whose edges {@code ^} and {@code $} match. */
    public Regex forManyLines() {
        return new Regex(source(), true);
    }

    public String source() {
        return pattern.pattern();
    }

    boolean acrossLines() {
        return acrossLines;
    }

    Pattern pattern() {
        return pattern;
    }

    @Override
    public String toString() {
        return Printable.quoted(source());
    }
}
