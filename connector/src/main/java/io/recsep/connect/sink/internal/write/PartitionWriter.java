package io.recsep.connect.sink.internal.write;

import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.publish.FileCommitter;
import io.recsep.connect.sink.internal.stage.PendingCommit;
import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.connect.sink.internal.state.Checkpoint.PublishAction;
import io.recsep.connect.sink.internal.state.Epoch;
import io.recsep.connect.sink.internal.state.TopicPlace;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Writes one partition's records to staged files and commits them, for as long as this task owns the partition.
 *
 * <p>The invariants of the commit, which tests cite by label:
 *
 * <ul>
 *   <li>C1. Sync first. Every staged byte that a checkpoint counts is synced before the checkpoint is stored.
 *   <li>C2. Checkpoint second. A file is published, appended to or rejected only once a durable checkpoint lists that
 *       action. A file is published by one rename, so it appears whole.
 *   <li>C3. Publish last. An action is done when its staged file has left the owner's folder, and checkpoints list it
 *       until that is durable. So a new owner finishes the listed actions whose staged files remain, and no others.
 *   <li>C4. Fencing. Once another task has taken ownership, the former owner can neither store a checkpoint nor publish
 *       ({@link Epoch}). A staged file that it may still hold open is copied before it is used.
 *   <li>C5. Offset to commit. Connect is given an offset only once a stored checkpoint covers all records before it.
 *   <li>C6. Recovery. After a crash or any IOException a new writer starts from the last checkpoint. It drops the
 *       staged bytes and files that the checkpoint does not count, and their records are read again.
 *   <li>C7. Repeats. A checkpoint holds the offset, each file's next line and the ids of finished versions together, so
 *       a repeated record is ignored. The exceptions are a reset, a rebuild, and a version that was rejected or lacked its
 *       start.
 * </ul>
 */
public final class PartitionWriter {
    /** A second pass over old records. The first pass's state is kept, so a needless rebuild cannot lose a file. */
    private record Rebuild(long id, long endOffset, UnfinishedFiles unfinished) {}

    /** The former owner released the partition, as it does in a clean stop or a rebalance. */
    public final boolean wasReleased;

    public final UnfinishedFiles unfinished;
    private final SinkContext sink;
    private final long writerId;
    private final long sinceMillis;
    private final PendingCommit pending;
    private final FileCommitter committer;
    private final ClosedVersionIds closed;
    private final FollowedFiles followed;
    private final long removeEndedMillis;
    private @Nullable Rebuild rebuild;
    private TopicPlace place;
    private boolean changed;

    private PartitionWriter(SinkContext sink, long writerId, Epoch epoch, Checkpoint from) throws IOException {
        this.sink = sink;
        this.writerId = writerId;
        sinceMillis = from.sinceMillis();
        pending = new PendingCommit(sink.environment.disk(), epoch, sink.buffers);
        committer = new FileCommitter(sink, epoch);
        closed = new ClosedVersionIds(sink.environment, pending, from);
        unfinished = new UnfinishedFiles(sink, pending, closed, UnfinishedFiles.NO_REBUILD, from);
        followed = new FollowedFiles(sink, pending, committer);
        place = from.place();
        wasReleased = from.writerId() == Checkpoint.RELEASED;
        removeEndedMillis = sink.settings.chain.removesLines()
                ? Checkpoint.HAS_REMOVE
                : Math.min(from.removeEndedMillis(), sink.environment.epochMillis());
        boolean formerOwnerMayWrite = !wasReleased && from.writerId() != writerId;
        unfinished.restore(from.unfinished(), formerOwnerMayWrite);
        followed.restore(from.followed(), formerOwnerMayWrite);
        if (from.rebuild() != null) {
            rebuild = newRebuild(from.rebuild().id(), from.rebuild().endOffset());
            rebuild.unfinished.restore(from.rebuild().unfinished(), formerOwnerMayWrite);
        }
    }

    /**
     * Fences any former owner (C4), recovers from its checkpoint (C6), and finishes the actions that it left (C3).
     *
     * @param writerId identifies the caller, who must have none of the partition's files open
     * @param assigned the partition that the folder is for, or null if the caller is not a task
     */
    public static PartitionWriter takeOwnership(
            SinkContext sink, Path folder, long writerId, @Nullable TopicPartition assigned) throws IOException {
        Epoch epoch = Epoch.takeOwnership(sink.environment.disk(), folder, sink.environment.random());
        Checkpoint from = epoch.load();
        if (from == null) {
            from = Checkpoint.blank(sink.environment.epochMillis(), TopicPlace.NONE, List.of());
            if (assigned != null) {
                PartitionFolders.warnIfAdded(sink, assigned, from.sinceMillis());
            }
        }
        PartitionWriter writer = new PartitionWriter(sink, writerId, epoch, from);
        List<PublishAction> outstanding = writer.committer.outstanding(from.actions());
        if (!outstanding.isEmpty() && from.writerId() != writerId) {
            sink.metrics.warning(
                    outstanding.get(0).key(),
                    "a task ended before it had published this file"
                            + (outstanding.size() > 1 ? " and others" : "")
                            + ", so that is done now. After a crash a followed file may have shown part of a line, and after a"
                            + " power cut a program may have seen a file already");
        }
        writer.committer.enqueue(outstanding);
        writer.deleteUnlisted();
        writer.storeAndPublish(writerId);
        return writer;
    }

    /** Handles an operator's reset: moves back, and forgets all but followed files, to build the others again. */
    public void reset(TopicPlace to) throws IOException {
        commit(writerId);
        followed.reset();
        Checkpoint blank = Checkpoint.blank(sinceMillis, to, followed.saved());
        PartitionWriter next = new PartitionWriter(sink, writerId, pending.epoch, blank);
        next.committer.enqueue(committer.queued());
        next.storeAndPublish(writerId);
        next.deleteUnlisted();
    }

    /** Starts a rebuild: a second pass over the records from this offset up to the present place. */
    public void rebuildFrom(long offset) throws IOException {
        long end = Math.max(place.nextOffset(), rebuildEnd());
        endRebuild();
        rebuild = newRebuild(sink.environment.random() | 1, end);
        moveTo(place.rewoundTo(offset));
    }

    /** The offset at which the rebuild ends, or -1 if there is none. */
    public long rebuildEnd() {
        return rebuild == null ? -1 : rebuild.endOffset;
    }

    /** Moves to the start of a recreated topic. Published and unfinished files are still remembered. */
    public void startAgain() throws IOException {
        endRebuild();
        moveTo(place.movedTo(0));
    }

    /** Writes a record, unless it is a repeat. A MalformedRecordException leaves every file as it was. */
    public void accept(long offset, String topic, String key, LineRecord record, long nowMillis) throws IOException {
        String fileId = record.headers().requireComplete();
        // A removed DropLines matters only for staged.timeout.ms: by then any file that it met would have expired.
        record.headers().removeEarlier |= removeEndedMillis != Checkpoint.NO_REMOVE
                && nowMillis - removeEndedMillis < sink.settings.stagedTimeoutMillis;
        Rebuild current = rebuild != null && offset < rebuild.endOffset ? rebuild : null;
        if (record.headers().follow == RecordHeaders.Follow.NO) {
            (current == null ? unfinished : current.unfinished).accept(topic, key, fileId, record, nowMillis);
        } else {
            followed.accept(topic, key, fileId, record, current == null ? UnfinishedFiles.NO_REBUILD : current.id);
        }
    }

    public boolean anyOtherCheckpoint(Predicate<Checkpoint> wanted) throws IOException {
        return PartitionFolders.findOther(sink, pending.epoch, wanted) != null;
    }

    public TopicPlace place() {
        return place;
    }

    /** Sets the place for the next checkpoint. */
    public void moveTo(TopicPlace next) throws IOException {
        changed |= !next.equals(place);
        place = next;
        if (rebuild != null && next.nextOffset() >= rebuild.endOffset) {
            endRebuild();
        }
    }

    public void expire(long cutoffMillis) throws IOException {
        changed |= unfinished.expire(cutoffMillis);
        changed |= rebuild != null && rebuild.unfinished.expire(cutoffMillis);
    }

    /** The number of files that a commit would publish or reject. All followed files that have grown count as one. */
    public int awaitingCommit() {
        return pending.actionCount() + (followed.haveGrown() ? 1 : 0);
    }

    /** The number of files that a checkpoint lists, and whose action has failed and waits for a retry. */
    public int awaitingRetry() {
        return committer.queued().size();
    }

    public void retry() throws IOException {
        committer.runDueActions();
    }

    /** Syncs the staged files, stores a checkpoint, and then publishes (C1 to C3). Does nothing if nothing changed. */
    public void commit() throws IOException {
        if (changed || awaitingCommit() > 0) {
            commit(writerId);
        }
    }

    /** Commits for the last time. The next owner need not copy the staged files, since nothing here holds them open. */
    public void release() throws IOException {
        commit(Checkpoint.RELEASED);
    }

    private void commit(long storedWriterId) throws IOException {
        if (followed.haveGrown()) {
            followed.queueStagedLines(place.firstOffset() == 0);
        }
        committer.enqueue(pending.flush());
        storeAndPublish(storedWriterId);
    }

    private void storeAndPublish(long storedWriterId) throws IOException {
        pending.store(checkpoint(storedWriterId));
        changed = false;
        committer.runDueActions();
    }

    private Checkpoint checkpoint(long storedWriterId) {
        return new Checkpoint(
                storedWriterId,
                sinceMillis,
                place,
                unfinished.saved(),
                followed.saved(),
                List.copyOf(committer.queued()),
                closed.idFiles(),
                closed.ids(),
                unfinished.resumable.saved(),
                unfinished.times.saved(),
                rebuild == null
                        ? null
                        : new Checkpoint.SavedRebuild(rebuild.id, rebuild.endOffset, rebuild.unfinished.saved()),
                removeEndedMillis);
    }

    private void deleteUnlisted() throws IOException {
        pending.epoch.keepOnly(checkpoint(writerId).fileNames());
    }

    private Rebuild newRebuild(long id, long endOffset) {
        return new Rebuild(id, endOffset, new UnfinishedFiles(sink, pending, closed, id, Checkpoint.EMPTY));
    }

    private void endRebuild() throws IOException {
        if (rebuild != null) {
            rebuild.unfinished.discardAll();
            rebuild = null;
            changed = true;
        }
    }
}
