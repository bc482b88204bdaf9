package io.recsep.connect.sink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.recsep.connect.common.ConnectRecords;
import io.recsep.connect.common.metrics.SinkMetrics;
import io.recsep.connect.common.task.Backoff;
import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.SinkSettings;
import io.recsep.connect.sink.internal.offsets.ConsumerPosition;
import io.recsep.connect.sink.internal.state.UnreadableStateException;
import io.recsep.connect.sink.internal.write.PartitionWriter;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.MalformedRecordException;
import io.recsep.internal.record.edit.StartSeenFilter;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTaskContext;
import org.jspecify.annotations.Nullable;

/**
 * Does a sink task's work: routes records to their partitions, decides when to commit, and recovers from I/O errors by
 * going back to the checkpoints. {@link PartitionWriter} states the invariants, C1 to C7.
 *
 * <p>It never throws RetriableException to have a batch delivered again. In a rebalance Connect either keeps such a
 * batch or drops it and counts it as consumed, depending on the transforms. So the task drops what it cannot write,
 * pauses, and later seeks back.
 */
final class FileSink {
    private static final long IDLE_CALL_MILLIS = 1000;
    private static final long MIN_COMMIT_PAUSE_MILLIS = 50;
    private static final int MAX_FILES_PER_COMMIT = 4000;

    /** The task pauses its partitions while more files than this wait for a retry. */
    private static final int MAX_RETRIED_FILES = 10_000;

    /** A sink that was down gets this long to catch up before {@code staged.timeout.ms} rejects any file. */
    private static final long CATCH_UP_MILLIS = 3600_000;

    private final SinkContext sink;
    private final SinkTaskContext connect;
    private final ErrantRecords errant;
    private final Map<TopicPartition, AssignedPartition> assignments = new LinkedHashMap<>();
    private final List<AssignedPartition> justClosed = new ArrayList<>();

    /** Null unless {@code on.gap=allow}, since only that writes a file that lacks its start. */
    private final @Nullable StartSeenFilter startSeen;

    /** Connect keeps a partition paused if it is revoked and comes straight back. */
    private final Set<TopicPartition> paused = new HashSet<>();

    private boolean commitWithheld;
    private long nextCommitMillis;
    private long nextExpiryMillis;
    private long retryMillis;
    private long oldestAgeMillis;
    private int failures;
    private @Nullable RuntimeException fatal;

    FileSink(SinkContext sink, SinkTaskContext connect) {
        this.sink = sink;
        this.connect = connect;
        this.errant = new ErrantRecords(sink, connect.errantRecordReporter());
        this.startSeen = sink.settings.onGap == SinkSettings.OnGap.ALLOW ? new StartSeenFilter() : null;
        nextCommitMillis = nextExpiryMillis = retryMillis = sink.environment.elapsedMillis();
        connect.timeout(IDLE_CALL_MILLIS);
    }

    void open(Collection<TopicPartition> partitions) {
        justClosed.clear();
        partitions.forEach(partition -> assignments.put(partition, new AssignedPartition(sink, partition)));
        attempt(() -> {
            for (TopicPartition partition : partitions) {
                assignment(partition).takeOwnership();
            }
        });
        connect.requestCommit(); // preCommit shows where the consumer starts, even if no record comes
    }

    void put(Collection<SinkRecord> records) {
        justClosed.clear();
        assignments.values().forEach(assignment -> assignment.consumer.beginPut());
        List<PartitionBatch> batches = byPartition(records);
        boolean done = sink.environment.elapsedMillis() >= retryMillis && attempt(() -> write(batches));
        sink.counters.flushTo(sink.metrics);
        if (fatal != null) {
            throw fatal;
        } else if (!done) {
            for (PartitionBatch batch : batches) {
                for (SinkRecord record : batch.records) {
                    skip(batch.assignment, record);
                    batch.assignment.consumer.passed(record.originalKafkaOffset());
                }
            }
        }
        seek();
        pauseIf(!done || count(PartitionWriter::awaitingRetry) > MAX_RETRIED_FILES);
        long wait = (done ? nextCommitMillis : retryMillis) - sink.environment.elapsedMillis();
        boolean idle = done && updateBacklog() == 0;
        connect.timeout(idle ? IDLE_CALL_MILLIS : Math.max(1, Math.min(wait, IDLE_CALL_MILLIS)));
    }

    Map<TopicPartition, OffsetAndMetadata> preCommit(Map<TopicPartition, OffsetAndMetadata> consumed) {
        List<AssignedPartition> asked = assignments.values().stream()
                .filter(assignment -> consumed.containsKey(assignment.partition))
                .toList();
        Map<TopicPartition, OffsetAndMetadata> toCommit = new HashMap<>();
        asked.forEach(assignment -> assignment.consumer.observeStart(
                requireNonNull(consumed.get(assignment.partition)).offset()));
        boolean done = attempt(() -> {
            errant.awaitReports();
            for (AssignedPartition assignment : asked) {
                Long offset = assignment.commitFiles(
                        requireNonNull(consumed.get(assignment.partition)).offset());
                if (offset != null) {
                    toCommit.put(assignment.partition, new OffsetAndMetadata(offset));
                }
            }
        });
        // If any offset is returned, Connect also commits the target of each other partition's latest seek, which would
        // move the group back. So return none if a partition that has had a seek has no offset to commit.
        commitWithheld = !done
                || asked.stream()
                        .anyMatch(assignment -> !toCommit.containsKey(assignment.partition)
                                && assignment.consumer.sought() != ConsumerPosition.UNKNOWN);
        if (commitWithheld) {
            return Map.of();
        }
        toCommit.forEach((partition, offset) -> assignment(partition).gaveToConnect(offset.offset()));
        return toCommit;
    }

    void close(Collection<TopicPartition> partitions) {
        for (TopicPartition partition : partitions) {
            AssignedPartition assignment = assignments.remove(partition);
            PartitionWriter writer = assignment == null ? null : assignment.writer();
            if (writer != null && attempt(errant::awaitReports) && attempt(writer::release)) {
                justClosed.add(assignment);
            }
        }
    }

    void stop() {
        justClosed.forEach(assignment -> attempt(assignment::stopped));
        justClosed.clear();
        sink.buffers.abandon();
        sink.metrics.unregister();
    }

    SinkMetrics metrics() {
        return sink.metrics;
    }

    /** Consecutive records of one partition in a {@code put}. */
    private record PartitionBatch(AssignedPartition assignment, List<SinkRecord> records) {}

    private List<PartitionBatch> byPartition(Collection<SinkRecord> records) {
        List<PartitionBatch> batches = new ArrayList<>();
        PartitionBatch batch = null;
        for (SinkRecord record : records) {
            if (batch == null || !isFrom(record, batch.assignment.partition)) {
                TopicPartition partition = new TopicPartition(record.originalTopic(), record.originalKafkaPartition());
                batch = new PartitionBatch(assignment(partition), new ArrayList<>());
                batch.assignment.consumer.observeStart(record.originalKafkaOffset());
                batches.add(batch);
            }
            batch.records.add(record);
        }
        return batches;
    }

    private void write(List<PartitionBatch> batches) throws IOException {
        long now = sink.environment.epochMillis();
        for (PartitionBatch batch : batches) {
            AssignedPartition.Ownership ownership = batch.assignment.takeOwnership();
            for (SinkRecord record : batch.records) {
                if (ownership.seeks().admit(record)) {
                    accept(batch.assignment, ownership.writer(), record, now);
                } else {
                    skip(batch.assignment, record);
                }
            }
        }
        // Offset commits are withheld during a topic check, so all partitions run theirs at the same time.
        boolean checksDue =
                count(writer -> writer.place().pendingCheck() == null ? 0 : 1) > 0 && sink.checkTimer.tryAcquire();
        boolean wantsCommit = false;
        for (AssignedPartition assignment : assignments.values()) {
            wantsCommit |= assignment.endBatch(checksDue);
        }
        commitIfDue();
        if (sink.environment.elapsedMillis() >= nextExpiryMillis) {
            wantsCommit |= commitWithheld;
            retryAndExpire(now);
        }
        if (wantsCommit) {
            connect.requestCommit();
        }
    }

    /** Runs only at the end of a {@code put}: Connect fails on a seek in a partition that it has revoked since. */
    private void seek() {
        Map<TopicPartition, Long> seeks = new HashMap<>();
        for (AssignedPartition assignment : assignments.values()) {
            if (assignment.consumer.wantsSeek()) {
                seeks.put(assignment.partition, assignment.consumer.takeSeek());
            }
        }
        if (!seeks.isEmpty()) {
            connect.offset(seeks);
        }
    }

    private void pauseIf(boolean wanted) {
        TopicPartition[] affected = assignments.keySet().stream()
                .filter(partition -> wanted || paused.contains(partition))
                .toArray(TopicPartition[]::new);
        if (affected.length > 0 && wanted) {
            connect.pause(affected);
            paused.addAll(assignments.keySet());
        } else if (affected.length > 0) {
            connect.resume(affected);
            paused.removeAll(assignments.keySet());
        }
    }

    private void accept(AssignedPartition assignment, PartitionWriter writer, SinkRecord record, long now)
            throws IOException {
        try {
            String key = key(record);
            LineRecord line = ConnectRecords.read(record);
            if (startSeen != null) {
                startSeen.clearFalseMark(line.headers(), assignment.readFrom());
            }
            writer.accept(record.originalKafkaOffset(), record.topic(), key, line, now);
        } catch (MalformedRecordException e) {
            errant.handle(record, e);
        }
    }

    private void skip(AssignedPartition assignment, SinkRecord record) {
        try {
            if (startSeen != null) {
                startSeen.clearFalseMark(ConnectRecords.headers(record.headers()), assignment.readFrom());
            }
        } catch (MalformedRecordException ignored) {
            // It is reported if it comes again to be written.
        }
    }

    /** Commits, and then pauses for as long as that took (50 ms to 1 s), so that many files share one sync. */
    private void commitIfDue() throws IOException {
        long begun = sink.environment.elapsedMillis();
        int waiting = count(PartitionWriter::awaitingCommit);
        if (waiting == 0 || (begun < nextCommitMillis && waiting < MAX_FILES_PER_COMMIT)) {
            return;
        }
        errant.awaitReports();
        for (AssignedPartition assignment : assignments.values()) {
            PartitionWriter writer = assignment.writer();
            if (writer != null && writer.awaitingCommit() > 0) {
                writer.commit();
            }
        }
        long ended = sink.environment.elapsedMillis();
        nextCommitMillis = ended + Math.max(MIN_COMMIT_PAUSE_MILLIS, Math.min(ended - begun, IDLE_CALL_MILLIS));
        recovered();
    }

    private void retryAndExpire(long now) throws IOException {
        nextExpiryMillis = sink.environment.elapsedMillis() + IDLE_CALL_MILLIS;
        long timeout = sink.settings.stagedTimeoutMillis;
        long oldest = now;
        for (AssignedPartition assignment : assignments.values()) {
            AssignedPartition.Ownership ownership = assignment.takeOwnership();
            PartitionWriter writer = ownership.writer();
            writer.retry();
            if (sink.environment.elapsedMillis() - ownership.sinceMillis() >= Math.min(timeout, CATCH_UP_MILLIS)) {
                writer.expire(now - timeout);
            }
            oldest = Math.min(oldest, writer.unfinished.oldestRecordMillis());
        }
        oldestAgeMillis = now - oldest;
    }

    /** Updates the metrics, and returns the number of files that wait for a commit. */
    private int updateBacklog() {
        int waiting = count(PartitionWriter::awaitingCommit);
        int staged = count(writer -> writer.unfinished.size());
        int retried = count(PartitionWriter::awaitingRetry);
        sink.metrics.backlog(waiting + retried, staged, staged == 0 ? 0 : oldestAgeMillis);
        return waiting;
    }

    private interface Work {
        void run() throws IOException;
    }

    /** Returns false if the work failed. An error that no retry can cure is thrown from {@code put}. */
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
                            + Printable.quoted(sink.settings.workFolder().root()),
                    e);
        } catch (IOException e) {
            failed(e);
        } catch (RuntimeException e) {
            fatal = e;
        }
        sink.buffers.abandon();
        assignments.values().forEach(AssignedPartition::dropOwnership);
        return false;
    }

    private void failed(IOException failure) {
        retryMillis = sink.environment.elapsedMillis() + Backoff.millisAfter(++failures);
        if (failures == 1) {
            sink.metrics.warning(
                    sink.settings.outputPath.toString(),
                    "cannot write: " + Printable.cause(failure) + ". The task waits, and goes on from its checkpoint");
        }
    }

    private void recovered() {
        if (failures > 0) {
            failures = 0;
            sink.metrics.info(sink.settings.outputPath.toString(), "writing again");
        }
    }

    private int count(ToIntFunction<PartitionWriter> each) {
        int sum = 0;
        for (AssignedPartition assignment : assignments.values()) {
            sum += assignment.writer() == null ? 0 : each.applyAsInt(assignment.writer());
        }
        return sum;
    }

    private AssignedPartition assignment(TopicPartition partition) {
        AssignedPartition assignment = assignments.get(partition);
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
