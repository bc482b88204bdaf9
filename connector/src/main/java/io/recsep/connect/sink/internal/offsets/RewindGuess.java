package io.recsep.connect.sink.internal.offsets;

import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.connect.sink.internal.state.TopicPlace;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Guesses which offset the consumer group has committed, since Connect never says whether a commit succeeded. A
 * consumer that starts before the checkpoint may follow failed commits or an operator's reset. It counts as a reset if
 * it starts below an offset that Connect was given several commits ago, or well before a clean stop.
 */
public final class RewindGuess {
    /** An offset counts as committed after this many higher ones, which show that Kafka was reachable meanwhile. */
    private static final int LATER_OFFSETS = 8;

    /** A sink's very first offset counts after this many more commits, each of which retries it if it failed. */
    private static final int LATER_COMMITS = 5;

    /** Longer than a healthy group's commits keep failing during a cooperative rebalance. */
    private static final long GRACE_MILLIS = 5000;

    private static final long REQUEST_MILLIS = 1000;
    private static final int MAX_REQUESTS = 30;

    private record CommitAttempt(long offset, int number, long millis) {}

    private final TaskEnvironment environment;
    private final Deque<CommitAttempt> attempts = new ArrayDeque<>();

    /** The latest attempt, held back until a later call shows that it was not the closing commit, which often fails. */
    private @Nullable CommitAttempt latest;

    private int commits;
    private int requests;
    private long nextRequestMillis = Long.MIN_VALUE;

    public RewindGuess(TaskEnvironment environment) {
        this.environment = environment;
    }

    public void gaveToConnect(long offset, long committed) {
        keepLatest(committed); // it was not the closing one
        latest = new CommitAttempt(offset, commits + 1, environment.elapsedMillis());
    }

    /** Call while the task is still running after a commit. Returns the offset that now counts as committed. */
    public long afterCommit(long committed) {
        if (latest == null) {
            return committed;
        }
        keepLatest(committed);
        boolean counts = attempts.size() > LATER_OFFSETS
                || (committed == 0 && !attempts.isEmpty() && commits - attempts.getFirst().number >= LATER_COMMITS);
        return counts ? Math.max(committed, attempts.removeFirst().offset) : committed;
    }

    private void keepLatest(long committed) {
        if (latest != null) {
            commits++;
            if (latest.offset > (attempts.isEmpty() ? committed : attempts.getLast().offset)) {
                attempts.addLast(latest);
            }
            latest = null;
        }
    }

    /** Returns the offset that counts as committed once the task has stopped. */
    public long afterStop(long committed) {
        // A slow closing commit means that Kafka was unreachable, so earlier commits may have failed too.
        if (latest == null || attempts.isEmpty() || environment.elapsedMillis() - latest.millis >= GRACE_MILLIS) {
            return committed;
        }
        long counts = committed == 0 ? attempts.getFirst().offset : committed;
        for (CommitAttempt attempt : attempts) {
            if (attempt.number < commits && latest.millis - attempt.millis >= GRACE_MILLIS) {
                counts = Math.max(counts, attempt.offset);
            }
        }
        return counts;
    }

    /** Tells whether to ask Connect for a commit now, so that a new sink need not wait minutes for its first ones. */
    public boolean wantsCommit(TopicPlace place) {
        long now = environment.elapsedMillis();
        boolean needless = place.committedOffset() > 0 || place.last() == null;
        if (needless || now < nextRequestMillis || requests == MAX_REQUESTS) {
            return false;
        }
        requests++;
        nextRequestMillis = now + REQUEST_MILLIS;
        return true;
    }

    /** Call when the sink moves back in the topic, after which the earlier attempts prove nothing. */
    void forget() {
        attempts.clear();
        latest = null;
    }
}
