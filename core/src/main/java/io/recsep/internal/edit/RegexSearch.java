package io.recsep.internal.edit;

import io.recsep.internal.regex.GuardedMatcher;
import io.recsep.internal.regex.RunawayRegexException;
import java.io.IOException;
import java.util.regex.Matcher;

/** Runs an edit's regex over one text at a time. If it has to be stopped, the edit fails and names the line. */
public final class RegexSearch {
    private final Regex regex;
    private final GuardedMatcher matcher;
    private long line;

    public RegexSearch(Regex regex) {
        this.regex = regex;
        this.matcher = regex.pattern().matcher();
    }

    /** Tells whether the regex is found in this text. The line number is for messages, and 0 if it is not known. */
    public boolean occursIn(CharSequence subject, long line) throws IOException {
        begin(subject, line, 0);
        return find(0);
    }

    /** Starts on a text, as {@link GuardedMatcher#begin} does. */
    void begin(CharSequence subject, long line, int watchedBelow) {
        this.line = line;
        matcher.begin(subject, watchedBelow);
    }

    boolean watchedAttemptHitEnd() {
        return matcher.watchedAttemptHitEnd();
    }

    /** Finds the next match that starts at this index or later. */
    boolean find(int from) throws IOException {
        try {
            return matcher.find(from);
        } catch (RunawayRegexException e) {
            String place = line == 0 ? "" : (regex.acrossLines() ? "from line " : "line ") + line + ": ";
            throw new EditFailedException(place + e.getMessage(), true);
        }
    }

    /** The match that was just found. */
    Matcher match() {
        return matcher.match();
    }

    /** Where the next search starts, after the match that was just found. */
    int resumeAt() {
        return Math.max(match().end(), match().start() + 1);
    }

    @Override
    public String toString() {
        return regex.toString();
    }
}
