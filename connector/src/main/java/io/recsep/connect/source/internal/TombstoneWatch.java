package io.recsep.connect.source.internal;

/**
 * Says when an exactly-once task seems to hang on a tombstone. It does so on a worker with a second offset store, which
 * a task cannot see. The task's own thread is the one that hangs, so another looks.
 */
final class TombstoneWatch {
    private static final long PATIENCE_MILLIS = 30_000;
    private static final long NONE = Long.MAX_VALUE;

    private final SourceContext source;
    private long dueMillis = NONE;
    private boolean scheduled;

    TombstoneWatch(SourceContext source) {
        this.source = source;
    }

    /** A tombstone has been given to an exactly-once worker. */
    synchronized void sent() {
        dueMillis = Math.min(dueMillis, source.now() + PATIENCE_MILLIS + source.settings().transactionMillis);
        schedule();
    }

    /** The worker has committed, or the task has stopped. */
    synchronized void clear() {
        dueMillis = NONE;
    }

    private synchronized void look() {
        scheduled = false;
        if (dueMillis <= source.now()) {
            dueMillis = NONE;
            source.metrics()
                    .warning(
                            source.settings().connector,
                            "a transaction that drops a removed file's offset has had no commit for 30 seconds. Unless Kafka is"
                                    + " away, the task hangs, as it does if the worker's producer.bootstrap.servers differs from"
                                    + " its bootstrap.servers. Set offset.cleanup=never on this connector");
        }
        schedule();
    }

    private void schedule() {
        if (!scheduled && dueMillis != NONE) {
            scheduled = true;
            source.host().schedule(Math.max(1, dueMillis - source.now()), this::look);
        }
    }
}
