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
    private static final int LATER_OFFERS = 8;

    /** A sink's very first offer counts after so many more commits, each of which tries it again if it failed. */
    private static final int LATER_ROUNDS = 5;

    /** Longer than the commits of a healthy group fail during a cooperative rebalance. */
    private static final long SETTLED_MILLIS = 5000;

    private static final long REQUEST_MILLIS = 1000;
    private static final int MOST_REQUESTS = 30;

    private record OfferedOffset(long offset, int round, long millis) {}

    private final TaskEnvironment host;
    private final Deque<OfferedOffset> offers = new ArrayDeque<>();

    /** The offer of the latest commit, until a later call shows that it was not the closing one, which often fails. */
    private @Nullable OfferedOffset latest;

    private int rounds;
    private int requests;
    private long nextRequestMillis = Long.MIN_VALUE;

    public RewindGuess(TaskEnvironment host) {
        this.host = host;
    }

    static boolean isReset(long start, TopicPlace place) {
        return start < place.committedOffset();
    }

    /** Connect has been given this offset to commit. */
    public void offered(long offset, long committed) {
        keepLatest(committed); // it was not the closing one
        latest = new OfferedOffset(offset, rounds + 1, host.elapsedMillis());
    }

    /** The task goes on after its latest commit. Returns the offset that counts as committed by now. */
    public long afterCommit(long committed) {
        if (latest == null) {
            return committed;
        }
        keepLatest(committed);
        boolean counts = offers.size() > LATER_OFFERS
                || (committed == 0 && !offers.isEmpty() && rounds - offers.getFirst().round >= LATER_ROUNDS);
        return counts ? Math.max(committed, offers.removeFirst().offset) : committed;
    }

    private void keepLatest(long committed) {
        if (latest != null) {
            rounds++;
            if (latest.offset > (offers.isEmpty() ? committed : offers.getLast().offset)) {
                offers.addLast(latest);
            }
            latest = null;
        }
    }

    /** Returns the offset that counts as committed once the task has stopped. */
    public long afterStop(long committed) {
        // A closing commit that took long has waited for a Kafka that was away, and so may those before it.
        if (latest == null || offers.isEmpty() || host.elapsedMillis() - latest.millis >= SETTLED_MILLIS) {
            return committed;
        }
        long counts = committed == 0 ? offers.getFirst().offset : committed;
        for (OfferedOffset offer : offers) {
            if (offer.round < rounds && latest.millis - offer.millis >= SETTLED_MILLIS) {
                counts = Math.max(counts, offer.offset);
            }
        }
        return counts;
    }

    /** Tells whether to ask Connect for a commit now, so that a young sink need not wait minutes for its first ones. */
    public boolean wantsCommit(TopicPlace place) {
        long now = host.elapsedMillis();
        if (place.committedOffset() > 0
                || place.last() == null
                || now < nextRequestMillis
                || requests == MOST_REQUESTS) {
            return false;
        }
        requests++;
        nextRequestMillis = now + REQUEST_MILLIS;
        return true;
    }

    /** The sink has gone back, so its offers say nothing of what is to come. */
    void forget() {
        offers.clear();
        latest = null;
    }
}
