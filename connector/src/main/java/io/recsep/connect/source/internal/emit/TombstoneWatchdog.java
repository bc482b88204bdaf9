package io.recsep.connect.source.internal.emit;

import io.recsep.connect.source.internal.SourceContext;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;

/**
 * Warns when an exactly-once task seems to hang on a tombstone. That happens on a worker with a second offset store,
 * which a task cannot detect. The task's own thread may be the one that hangs, so the timeout runs on another. The
 * transaction can also commit without storing its offsets, so one commit proves nothing. The watch ends at a second
 * commit, or when an offset of the transaction has been read back.
 */
final class TombstoneWatchdog {
    private static final long TIMEOUT_MILLIS = 30_000;
    private static final long READ_BACK_MILLIS = 5000;
    private static final long NONE = Long.MAX_VALUE;

    private final SourceContext source;
    private long dueMillis = NONE;
    private boolean scheduled;

    /** The latest record with an offset that was sent with or after the tombstone, or null. */
    private @Nullable SentRecord recordToCheck;

    /** When to read that record's offset back; {@link #NONE} until its transaction has been committed. */
    private long readBackMillis = NONE;

    TombstoneWatchdog(SourceContext source) {
        this.source = source;
    }

    /** These records have been given to an exactly-once worker. */
    synchronized void sent(List<SentRecord> records) {
        for (SentRecord record : records) {
            if (record.sourceOffset() == null) {
                long due = source.now() + TIMEOUT_MILLIS + source.settings().transactionMillis;
                dueMillis = readBackMillis == NONE ? Math.min(dueMillis, due) : due;
                readBackMillis = NONE;
            } else if (dueMillis != NONE && readBackMillis == NONE) {
                recordToCheck = record;
            }
        }
        schedule();
    }

    synchronized void committed() {
        if (recordToCheck == null || readBackMillis != NONE) {
            clear();
        } else {
            readBackMillis = source.now() + READ_BACK_MILLIS;
            dueMillis = source.now() + TIMEOUT_MILLIS;
        }
    }

    /** Runs on the task's thread. It holds no lock while it reads the offset, since the read may hang too. */
    void readBackIfDue() {
        SentRecord record = takeRecordToCheck();
        if (record == null) {
            return;
        }
        try {
            Map<String, Object> stored = source.offsets().offset(record.sourcePartition());
            Object position = record.sourceOffset().get("position");
            if (stored != null && Objects.equals(stored.get("position"), position)) {
                clear();
            }
        } catch (ConnectException e) {
            // The read is tried again. If it keeps failing, the warning says that Kafka may be away.
        }
    }

    synchronized void clear() {
        dueMillis = NONE;
        readBackMillis = NONE;
        recordToCheck = null;
    }

    private synchronized @Nullable SentRecord takeRecordToCheck() {
        if (source.now() < readBackMillis) {
            return null;
        }
        readBackMillis = source.now() + READ_BACK_MILLIS;
        return recordToCheck;
    }

    private synchronized void check() {
        scheduled = false;
        if (dueMillis <= source.now()) {
            clear();
            String reason = "a transaction that drops a removed file's offset has stored no offset for 30 seconds."
                    + " Unless Kafka is away, the task hangs, as it does if the worker's producer.bootstrap.servers"
                    + " differs from its bootstrap.servers. Set offset.cleanup=never on this connector";
            source.warn(source.settings().connector, reason);
        }
        schedule();
    }

    private void schedule() {
        if (!scheduled && dueMillis != NONE) {
            scheduled = true;
            source.environment().schedule(Math.max(1, dueMillis - source.now()), this::check);
        }
    }
}
