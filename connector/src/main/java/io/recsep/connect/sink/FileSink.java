package io.recsep.connect.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.connect.internal.Backoff;
import io.recsep.connect.internal.work.UnreadableStateException;
import io.recsep.internal.format.MalformedRecordException;
import io.recsep.internal.text.Printable;
import io.recsep.smt.internal.ConnectRecords;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.errors.RetriableException;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTaskContext;
import org.jspecify.annotations.Nullable;

/**
 * A sink task's work: routes records to their partitions, decides when to commit, and recovers from I/O errors by going
 * back to the checkpoints.
 */
final class FileSink {
    private static final long IDLE_CALL_MILLIS = 1000;
    private static final long LEAST_COMMIT_PAUSE_MILLIS = 50;
    private static final int MOST_FILES_PER_COMMIT = 4000;

    /** A sink that was down gets this long to catch up before any of its files counts as overdue. */
    private static final long CATCH_UP_MILLIS = 3600_000;

    /** A task that took this long to stop may have lost its place in the group, and with it its closing commit. */
    private static final long PROMPT_STOP_MILLIS = 5000;

    private final SinkContext sink;
    private final SinkTaskContext connect;
    private final ErrantRecords errant;
    private final Map<TopicPartition, Assignment> assignments = new LinkedHashMap<>();
    private final List<Assignment> justClosed = new ArrayList<>();

    /** Connect drops a waiting batch of a partition that it revokes, but counts it as consumed if that comes back. */
    private final Set<TopicPartition> miscounted = new HashSet<>();

    private long nextCommitMillis;
    private long nextUpkeepMillis;
    private long retryMillis;
    private long latestCallMillis;
    private long earlierCallMillis;
    private boolean offeredSincePut;
    private boolean awaitsRedelivery;
    private long oldestAgeMillis;
    private int failures;
    private String lastFailure = "";
    private @Nullable RuntimeException fatal;

    FileSink(SinkContext sink, SinkTaskContext connect) {
        this.sink = sink;
        this.connect = connect;
        this.errant = new ErrantRecords(sink, connect.errantRecordReporter());
        nextCommitMillis = nextUpkeepMillis = retryMillis = sink.host().elapsedMillis();
        connect.timeout(IDLE_CALL_MILLIS);
    }

    void open(Collection<TopicPartition> partitions) {
        called();
        justClosed.clear();
        partitions.forEach(partition ->
                assignments.put(partition, new Assignment(sink, partition, miscounted.contains(partition))));
        attempt(() -> {
            for (TopicPartition partition : partitions) {
                assignment(partition).claim();
            }
        });
    }

    void put(Collection<SinkRecord> records) {
        called();
        justClosed.clear();
        assignments.values().forEach(Assignment::delivering);
        boolean done = sink.host().elapsedMillis() >= retryMillis && attempt(() -> write(records));
        sink.tally().flushTo(sink.metrics());
        if (fatal != null) {
            throw fatal;
        }
        long wait = (done ? nextCommitMillis : retryMillis) - sink.host().elapsedMillis();
        boolean idle = done && report() == 0;
        connect.timeout(idle ? IDLE_CALL_MILLIS : Math.max(1, Math.min(wait, IDLE_CALL_MILLIS)));
        awaitsRedelivery = !done && !records.isEmpty();
        if (awaitsRedelivery) {
            // Connect logs each of these with its stack trace, so they come no faster than the retries.
            connect.timeout(Math.max(1, wait));
            throw new RetriableException("waiting for storage: " + lastFailure);
        }
    }

    Map<TopicPartition, OffsetAndMetadata> preCommit(Map<TopicPartition, OffsetAndMetadata> consumed) {
        Map<TopicPartition, OffsetAndMetadata> offers = new HashMap<>();
        offeredSincePut = true;
        attempt(() -> {
            errant.awaitReports();
            for (Assignment assignment : assignments.values()) {
                OffsetAndMetadata position = consumed.get(assignment.partition);
                Long offer = position == null ? null : assignment.offer(position.offset());
                if (offer != null) {
                    offers.put(assignment.partition, new OffsetAndMetadata(offer));
                }
            }
        });
        return offers;
    }

    void close(Collection<TopicPartition> partitions) {
        for (TopicPartition partition : partitions) {
            if (awaitsRedelivery) {
                miscounted.add(partition);
            }
            Assignment assignment = assignments.remove(partition);
            OwnedPartition owned = assignment == null ? null : assignment.owned();
            if (owned != null
                    && attempt(() -> {
                        errant.awaitReports();
                        owned.release();
                    })) {
                justClosed.add(assignment);
            }
        }
    }

    void stop() {
        if (offeredSincePut && sink.host().elapsedMillis() - earlierCallMillis < PROMPT_STOP_MILLIS) {
            justClosed.forEach(assignment -> attempt(assignment::stopped));
        }
        justClosed.clear();
        sink.staging().abandon();
        sink.metrics().unregister();
    }

    /** A task that wakes from a stall may still get one {@code put}, so it is the call before that tells. */
    private void called() {
        earlierCallMillis = latestCallMillis;
        latestCallMillis = sink.host().elapsedMillis();
        offeredSincePut = false;
    }

    private void write(Collection<SinkRecord> records) throws IOException {
        for (Assignment assignment : assignments.values()) {
            assignment.claim();
        }
        long now = sink.host().epochMillis();
        Assignment current = null;
        for (SinkRecord record : records) {
            if (current == null || !isFrom(record, current.partition)) {
                current = assignment(new TopicPartition(record.originalTopic(), record.originalKafkaPartition()));
            }
            OwnedPartition files = current.isAstray() ? null : current.admit(record.originalKafkaOffset());
            if (files != null) {
                accept(files, record, now);
            }
        }
        upkeep(now);
        commitIfDue();
        rewindAstray();
    }

    private void rewindAstray() throws IOException {
        Map<TopicPartition, Long> rewinds = new HashMap<>();
        for (Assignment assignment : assignments.values()) {
            if (assignment.isAstray()) {
                rewinds.put(assignment.partition, assignment.rewindOffset());
            }
        }
        // The consumer seeks before it delivers again, provided that this batch is not redelivered.
        if (!rewinds.isEmpty()) {
            connect.offset(rewinds);
            rewinds.forEach((partition, offset) -> assignment(partition).rewound(offset));
        }
    }

    private void accept(OwnedPartition files, SinkRecord record, long now) throws IOException {
        try {
            files.accept(record.topic(), key(record), ConnectRecords.read(record), now);
        } catch (MalformedRecordException e) {
            errant.handle(record, e);
        }
        files.advanceTo(record.originalKafkaOffset() + 1);
    }

    /** Waits at least as long as the last commit took, so that files share syncs when there are many. */
    private void commitIfDue() throws IOException {
        long begun = sink.host().elapsedMillis();
        int waiting = owned().stream().mapToInt(OwnedPartition::awaitingCommit).sum();
        if (waiting == 0 || (begun < nextCommitMillis && waiting < MOST_FILES_PER_COMMIT)) {
            return;
        }
        errant.awaitReports();
        for (OwnedPartition files : owned()) {
            if (files.awaitingCommit() > 0) {
                files.commit();
            }
        }
        long ended = sink.host().elapsedMillis();
        nextCommitMillis = ended + Math.max(LEAST_COMMIT_PAUSE_MILLIS, Math.min(ended - begun, IDLE_CALL_MILLIS));
        recovered();
    }

    private void upkeep(long now) throws IOException {
        if (sink.host().elapsedMillis() < nextUpkeepMillis) {
            return;
        }
        nextUpkeepMillis = sink.host().elapsedMillis() + IDLE_CALL_MILLIS;
        long timeout = sink.settings().stagedTimeoutMillis;
        long oldest = now;
        for (Assignment assignment : assignments.values()) {
            OwnedPartition files = assignment.claim();
            if (assignment.ownedForMillis() >= Math.min(timeout, CATCH_UP_MILLIS)) {
                files.expire(now - timeout);
            }
            oldest = Math.min(oldest, files.open().oldestTouchMillis());
        }
        oldestAgeMillis = now - oldest;
    }

    /** Updates the metrics, and returns the number of files that wait for a commit. */
    private int report() {
        int waiting = owned().stream().mapToInt(OwnedPartition::awaitingCommit).sum();
        int staged = owned().stream().mapToInt(files -> files.open().size()).sum();
        sink.metrics().backlog(waiting, staged, staged == 0 ? 0 : oldestAgeMillis);
        return waiting;
    }

    private interface Work {
        void run() throws IOException;
    }

    /** Returns false if the work failed. What cannot be retried is thrown from the next {@code put}. */
    private boolean attempt(Work work) {
        if (fatal != null) {
            return false;
        }
        try {
            work.run();
            return true;
        } catch (UnreadableStateException e) {
            fatal = new ConnectException(
                    e.getMessage() + ". To build the files anew, reset this connector's offsets and delete "
                            + Printable.quoted(sink.settings().workFolder().root()),
                    e);
        } catch (IOException e) {
            failed(e);
        } catch (RuntimeException e) {
            fatal = e;
        }
        sink.staging().abandon();
        assignments.values().forEach(Assignment::disown);
        return false;
    }

    private void failed(IOException failure) {
        retryMillis = sink.host().elapsedMillis() + Backoff.millisAfter(++failures);
        lastFailure = Printable.cause(failure);
        if (failures == 1) {
            sink.metrics()
                    .warning(
                            sink.settings().outputPath.toString(),
                            "cannot write: " + lastFailure + ". The task waits, and goes on from its checkpoint");
        }
    }

    private void recovered() {
        if (failures > 0) {
            failures = 0;
            sink.metrics().info(sink.settings().outputPath.toString(), "writing again");
        }
    }

    private List<OwnedPartition> owned() {
        List<OwnedPartition> owned = new ArrayList<>();
        for (Assignment assignment : assignments.values()) {
            if (assignment.owned() != null) {
                owned.add(assignment.owned());
            }
        }
        return owned;
    }

    private Assignment assignment(TopicPartition partition) {
        Assignment assignment = assignments.get(partition);
        if (assignment == null) {
            throw new IllegalStateException("Connect delivered a record of " + partition + ", which it never opened");
        }
        return assignment;
    }

    private static boolean isFrom(SinkRecord record, TopicPartition partition) {
        return record.originalKafkaPartition() == partition.partition()
                && record.originalTopic().equals(partition.topic());
    }

    private static String key(SinkRecord record) {
        if (record.key() instanceof CharSequence key) {
            return key.toString();
        } else if (record.key() instanceof byte[] key) {
            return new String(key, UTF_8);
        }
        throw new MalformedRecordException(
                record.key() == null
                        ? "the key is null, and must be the file's path"
                        : "the key is no string; use the key.converter that the source uses");
    }
}
