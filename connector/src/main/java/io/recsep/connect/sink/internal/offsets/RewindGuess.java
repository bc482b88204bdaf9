package io.recsep.connect.sink.internal.offsets;

import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.connect.sink.internal.state.TopicPlace;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The sink's one guess: which of its offsets the consumer group has committed. Connect never says whether a commit
 * succeeded, so a consumer that starts before the checkpoint may follow failed commits or an operator's reset. It is
 * taken for a reset if it starts below an offset that was offered several commits ago, or well before a clean stop.
 */
public final class RewindGuess {
    /** An offer counts after so many higher ones, which show that Kafka was there all the while. */
    private static final int LATER_OFFSETS = 8;

    /** A sink's very first offer counts after so many more commits, each of which tries it again if it failed. */
    private static final int LATER_COMMITS = 5;

    /** Longer than the commits of a healthy group fail during a cooperative rebalance. */
    private static final long GRACE_MILLIS = 5000;

    private static final long REQUEST_MILLIS = 1000;
    private static final int MAX_REQUESTS = 30;

    private record CommitAttempt(long offset, int number, long millis) {}

    private final TaskEnvironment environment;
    private final Deque<CommitAttempt> attempts = new ArrayDeque<>();

    /** The offer of the latest commit, until a later call shows that it was not the closing one, which often fails. */
    private @Nullable CommitAttempt latest;

    private int commits;
    private int requests;
    private long nextRequestMillis = Long.MIN_VALUE;

    public RewindGuess(TaskEnvironment environment) {
        this.environment = environment;
    }

    /** Connect has been given this offset to commit. */
    public void gaveToConnect(long offset, long committed) {
        keepLatest(committed); // it was not the closing one
        latest = new CommitAttempt(offset, commits + 1, environment.elapsedMillis());
    }

    /** The task goes on after its latest commit. Returns the offset that counts as committed by now. */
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
        // A closing commit that took long has waited for a Kafka that was away, and so may those before it.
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

    /** Tells whether to ask Connect for a commit now, so that a young sink need not wait minutes for its first ones. */
    public boolean wantsCommit(TopicPlace place) {
        long now = environment.elapsedMillis();
        if (place.committedOffset() > 0
                || place.last() == null
                || now < nextRequestMillis
                || requests == MAX_REQUESTS) {
            return false;
        }
        requests++;
        nextRequestMillis = now + REQUEST_MILLIS;
        return true;
    }

    /** The sink has gone back, so its offers say nothing of what is to come. */
    void forget() {
        attempts.clear();
        latest = null;
    }
}
