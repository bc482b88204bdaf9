package io.recsep.internal.regex;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;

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

    private final GuardedPattern regex;
    private final MeteredText text = new MeteredText();
    private final Matcher matcher;
    private final long stepsPerText;

    GuardedMatcher(GuardedPattern regex, long stepsPerText) {
        this.stepsPerText = stepsPerText;
        this.regex = regex;
        // Only with transparent bounds does a lookahead ask for the text's length. They change no match in a whole
        // text.
        this.matcher = regex.pattern().matcher(text).useTransparentBounds(regex.hasCounters());
    }

    /** Tells whether the regex is found in this text. Fails as {@link #find} does. */
    public boolean occursIn(CharSequence subject) throws IOException {
        begin(subject, 0);
        return find(0);
    }

    /** Starts on a text. For {@code watchedBelow}, see {@link #watchedAttemptHitEnd}; 0 watches nothing. */
    public void begin(CharSequence subject, int watchedBelow) {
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
        try {
            return matcher.find(from);
        } catch (OutOfSteps e) {
            throw failure(BACKTRACKS);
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
            if (e.getCause() instanceof OutOfSteps) {
                throw failure(BACKTRACKS);
            } else if (e.getCause() instanceof StackOverflowError) {
                throw failure("overflows the stack; repeat a class, as in [ab]*, in place of a group, as in (a|b)*");
            }
            throw new IllegalStateException(e.getCause());
        }
    }

    private RunawayRegexException failure(String what) {
        return new RunawayRegexException(regex, what);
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
