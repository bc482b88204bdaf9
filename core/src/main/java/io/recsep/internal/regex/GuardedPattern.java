package io.recsep.internal.regex;

import io.recsep.internal.util.Printable;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * A user's regex, compiled so that only LF is a line break: a CR, U+0085 or U+2028 inside a line is data. It is
 * immutable. Search with a {@link GuardedMatcher}.
 */
public final class GuardedPattern {
    private static final int FLAGS = Pattern.UNIX_LINES | Pattern.UNICODE_CASE;
    private static final long STEPS_PER_TEXT = 500_000_000;

    private final String source;
    private final Pattern pattern;

    private GuardedPattern(String source, Pattern pattern) {
        this.source = source;
        this.pattern = pattern;
    }

    /** Throws {@link IllegalArgumentException}, with a message of one line, for a regex that cannot be used. */
    public static GuardedPattern compile(String source) {
        return compile(source, FLAGS);
    }

    /** The same regex, with {@code ^} and {@code $} matching at each line's start and end. */
    public GuardedPattern multiline() {
        return compile(source(), FLAGS | Pattern.MULTILINE);
    }

    private static GuardedPattern compile(String source, int flags) {
        try {
            Pattern plain = Pattern.compile(source, flags);
            String counted = StepCounters.addTo(source);
            return new GuardedPattern(source, counted.equals(source) ? plain : Pattern.compile(counted, flags));
        } catch (PatternSyntaxException e) {
            String place = e.getIndex() < 0 ? "" : " near character " + Math.min(e.getIndex() + 1, source.length());
            throw new IllegalArgumentException(
                    Printable.quoted(source) + " is not a regex: " + Printable.of(e.getDescription()) + place);
        }
    }

    public GuardedMatcher matcher() {
        return new GuardedMatcher(this, STEPS_PER_TEXT);
    }

    public String source() {
        return source;
    }

    /** Tells whether the regex was given {@link StepCounters}. */
    boolean hasCounters() {
        return !pattern.pattern().equals(source);
    }

    Pattern pattern() {
        return pattern;
    }

    @Override
    public String toString() {
        return Printable.quoted(source());
    }
}
