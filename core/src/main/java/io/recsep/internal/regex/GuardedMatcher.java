package io.recsep.internal.regex;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/**
 * Runs a user's regex over one text at a time, and stops it if it takes too many steps. A step is a character read, or
 * one of the {@link StepCounters} passed. Time does not count, so a runaway regex fails at the same place on every
 * machine. Not thread-safe.
 */
public final class GuardedMatcher {
    private static final long STEPS_PER_CHARACTER = 100;
    private static final long STEPS_PER_COUNTER = 8;
    private static final long DEEP_STACK_BYTES = 64L << 20;
    private static final String BACKTRACKS =
            "backtracks too much and was stopped; take out a leading .* and nested repeats such as (a+)+,"
                    + " and repeat nothing that can be empty";
    private static final String OVERFLOWS =
            "overflows the stack; repeat a class, as in [ab]*, in place of a group, as in (a|b)*";
    private static final String READS_PAST_END =
            "makes Java's matcher fail, as \\b{g} can after a repeat or a lookahead; match whole graphemes with \\X";

    private final GuardedPattern regex;
    private final MeteredText text = new MeteredText();
    private final Matcher matcher;
    private final long stepsPerText;

    /** Where the search after the last match would start, or -1 if this text has had no match. */
    private int afterMatch = -1;

    GuardedMatcher(GuardedPattern regex, long stepsPerText) {
        this.stepsPerText = stepsPerText;
        this.regex = regex;
        // Only with transparent bounds does a lookahead ask for the text's length. They change no match here.
        this.matcher = regex.pattern().matcher(text).useTransparentBounds(regex.hasCounters());
    }

    /** Tells whether the regex is found in this text. Fails as {@link #find} does. */
    public boolean occursIn(CharSequence subject) throws IOException {
        begin(subject, 0);
        return find(0);
    }

    /** Starts on a text. For {@code watchedBelow}, see {@link #watchedAttemptHitEnd}; 0 watches nothing. */
    public void begin(CharSequence subject, int watchedBelow) {
        afterMatch = -1;
        text.subject = subject;
        text.stepsLeft = stepsPerText + STEPS_PER_CHARACTER * subject.length();
        text.watchedBelow = watchedBelow;
        text.reachedEnd = false;
        text.watchedAttemptHitEnd = false;
    }

    /** Tells whether a match attempt that started before {@code watchedBelow} has read the text's last character. */
    public boolean watchedAttemptHitEnd() {
        return text.watchedAttemptHitEnd;
    }

    /**
     * Finds the next match that starts at this index or later, and that splits no surrogate pair.
     *
     * @throws RunawayRegexException if the searches in this text took too many steps, or too much stack
     */
    public boolean find(int from) throws IOException {
        for (int at = from; at <= text.subject.length() && guardedFind(at); at = matcher.start() + 1) {
            afterMatch = Math.max(matcher.end(), matcher.start() + 1);
            if (!splitsPair(matcher.start()) && !splitsPair(matcher.end())) {
                return true;
            }
        }
        return false;
    }

    /** Tells whether the last search read up to the text's end, so that more text could change its result. */
    public boolean hitEnd() {
        return matcher.hitEnd();
    }

    /** The match that was just found. */
    public Matcher match() {
        return matcher;
    }

    private boolean splitsPair(int index) {
        return index < text.subject.length() && Character.isLowSurrogate(text.subject.charAt(index));
    }

    private boolean guardedFind(int from) throws IOException {
        text.reachedEnd = false;
        // Given an index, the matcher forgets the last match, which \G and \b{g} depend on.
        boolean goesOn = from == afterMatch;
        afterMatch = -1;
        try {
            return goesOn ? matcher.find() : matcher.find(from);
        } catch (OutOfSteps | IndexOutOfBoundsException e) {
            throw explain(e);
        } catch (StackOverflowError e) {
            return findOnDeepStack(from);
        }
    }

    /**
     * Retries on a thread with a large stack. Java's matcher recurses for each repetition of a group such as (a|b)*,
     * which overflows a normal stack after a few KiB of text.
     */
    private boolean findOnDeepStack(int from) throws IOException {
        FutureTask<Boolean> attempt = new FutureTask<>(() -> matcher.find(from));
        Thread thread = new Thread(null, attempt, "recsep-regex", DEEP_STACK_BYTES);
        thread.setDaemon(true);
        thread.start();
        try {
            return attempt.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while running a regex");
        } catch (ExecutionException e) {
            throw explain(e.getCause());
        }
    }

    private RunawayRegexException explain(@Nullable Throwable thrown) {
        if (thrown instanceof OutOfSteps) {
            return new RunawayRegexException(regex, BACKTRACKS);
        } else if (thrown instanceof StackOverflowError) {
            return new RunawayRegexException(regex, OVERFLOWS);
        } else if (thrown instanceof IndexOutOfBoundsException && regex.source().contains("\\b{g}")) {
            return new RunawayRegexException(regex, READS_PAST_END);
        }
        throw new IllegalStateException(thrown);
    }

    private static final class OutOfSteps extends RuntimeException {
        OutOfSteps() {
            super(null, null, false, false);
        }
    }

    /** The text as the matcher sees it. It counts the steps, and throws when the limit is reached. */
    private static final class MeteredText implements CharSequence {
        CharSequence subject = "";
        long stepsLeft = Long.MAX_VALUE;
        int watchedBelow;
        boolean reachedEnd;
        boolean watchedAttemptHitEnd;

        @Override
        public char charAt(int index) {
            if (--stepsLeft < 0) {
                throw new OutOfSteps();
            }
            if (watchedBelow > 0) {
                // Attempts start further and further right. So if the matcher reads before the watched index after it
                // has read the end, the attempt that read the end started before that index.
                watchedAttemptHitEnd |= reachedEnd && index < watchedBelow;
                reachedEnd |= index == subject.length() - 1;
            }
            return subject.charAt(index);
        }

        @Override
        public int length() {
            stepsLeft -= STEPS_PER_COUNTER;
            if (stepsLeft < 0) {
                throw new OutOfSteps();
            }
            return subject.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return subject.subSequence(start, end);
        }

        @Override
        public String toString() {
            return subject.toString();
        }
    }
}
