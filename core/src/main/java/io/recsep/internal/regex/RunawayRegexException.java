package io.recsep.internal.regex;

import java.io.IOException;

/** A search that was stopped. The message names the regex and says how to mend it; the caller adds the place. */
public final class RunawayRegexException extends IOException {
    RunawayRegexException(GuardedPattern regex, String what) {
        super("the regex " + regex + " " + what);
    }
}
