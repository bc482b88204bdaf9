package io.recsep.connect.sink.internal.write;

import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.publish.FileCommitter;
import io.recsep.connect.sink.internal.publish.PublishQueue;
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
import org.jspecify.annotations.Nullable;

/**
 * A partition's files while this task owns them: the last checkpoint, and the records since. After any IOException it
 * is thrown away and the partition is claimed again, so a fault is handled as a crash is.
 */
public final class PartitionWriter {
    /**
     * A second reading of records, beside all that the first has left. So a rebuild that nobody asked for can publish
     * a file again, and cannot lose one.
     */
    private record Rebuild(long id, long endOffset, UnfinishedFiles open) {}

    public interface FirstCheckpoint {
        Checkpoint get() throws IOException;
    }

    private final SinkContext sink;
    private final long writer;
    private final long sinceMillis;
    private final PendingCommit stage;
    private final PublishQueue outbox = new PublishQueue();
    private final FileCommitter deliverer;
    private final ClosedVersionIds closed;
    private final UnfinishedFiles open;
    private final FollowedFiles followed;
    private final boolean wasReleased;
    private final long removeEndedMillis;
    private @Nullable Rebuild rebuild;
    private TopicPlace place;
    private boolean changed;

    private PartitionWriter(SinkContext sink, long writer, Epoch epoch, Checkpoint from) throws IOException {
        this.sink = sink;
        this.writer = writer;
        sinceMillis = from.sinceMillis();
        stage = new PendingCommit(sink.host().disk(), epoch, sink.staging());
        deliverer = new FileCommitter(sink, stage, outbox);
        closed = new ClosedVersionIds(sink.host(), stage, from);
        open = new UnfinishedFiles(sink, stage, outbox, closed, UnfinishedFiles.NO_REBUILD, from);
        followed = new FollowedFiles(sink, stage, outbox);
        place = from.place();
        wasReleased = from.writer() == Checkpoint.RELEASED;
        removeEndedMillis = sink.settings().chain.removesLines()
                ? Checkpoint.HAS_REMOVE
                : Math.min(from.removeEndedMillis(), sink.host().epochMillis());
        boolean formerOwnerMayWrite = !wasReleased && from.writer() != writer;
        open.restore(from.open(), formerOwnerMayWrite);
        followed.restore(from.followed(), formerOwnerMayWrite);
        if (from.rebuild() != null) {
            rebuild = newRebuild(from.rebuild().id(), from.rebuild().endOffset());
            rebuild.open.restore(from.rebuild().open(), formerOwnerMayWrite);
        }
    }

    /**
     * Fences any former owner, and makes the deliveries that it did not get to.
     *
     * @param writer names the caller, who has none of the partition's files open
     * @param first gives the checkpoint to start from if there is none
     */
    public static PartitionWriter claim(SinkContext sink, Path folder, long writer, FirstCheckpoint first)
            throws IOException {
        Epoch epoch = Epoch.claim(sink.host().disk(), folder, sink.host().random());
        Checkpoint loaded = epoch.load();
        Checkpoint from = loaded != null ? loaded : first.get();
        PartitionWriter partition = new PartitionWriter(sink, writer, epoch, from);
        List<PublishAction> outstanding = partition.deliverer.outstanding(from.deliveries());
        if (!outstanding.isEmpty() && from.writer() != writer) {
            sink.metrics()
                    .warning(
                            outstanding.get(0).key(),
                            "a task ended before it had delivered this file"
                                    + (outstanding.size() > 1 ? " and others" : "")
                                    + ", so that is done now. After a crash a followed file may have shown part of a line, and after a"
                                    + " power cut a program may have seen a file already");
        }
        partition.outbox.restore(outstanding);
        partition.deleteUnlisted();
        partition.storeAndDeliver(writer);
        return partition;
    }

    /**
     * Goes back to a place for an operator, and forgets every complete file, so that the topic's are built anew.
     */
    public void reset(TopicPlace to) throws IOException {
        commit(writer);
        followed.reset();
        Checkpoint blank = Checkpoint.blank(sinceMillis, to, followed.stored());
        PartitionWriter next = new PartitionWriter(sink, writer, stage.epoch, blank);
        next.outbox.restore(outbox.list());
        next.storeAndDeliver(writer);
        next.deleteUnlisted();
    }

    /** Has the records from this offset up to the present place read a second time. */
    public void rebuildFrom(long offset) throws IOException {
        long end = Math.max(place.nextOffset(), rebuildEnd());
        endRebuild();
        rebuild = newRebuild(sink.host().random() | 1, end);
        moveTo(place.rewoundTo(offset));
    }

    /** The offset that the first reading had got to, or -1 if there is no rebuild. */
    public long rebuildEnd() {
        return rebuild == null ? -1 : rebuild.endOffset;
    }

    /** Goes to the start of a topic that was made anew. All files stay known. */
    public void startAgain() throws IOException {
        endRebuild();
        moveTo(place.movedTo(0));
    }

    /** A {@link io.recsep.internal.record.MalformedRecordException} leaves every file as it was. */
    public void accept(long offset, String topic, String key, LineRecord record, long nowMillis) throws IOException {
        String fileId = record.headers().requireComplete();
        // A file that has had no record for so long would have been given up anyway.
        record.headers().removeEarlier |= removeEndedMillis != Checkpoint.NO_REMOVE
                && nowMillis - removeEndedMillis < sink.settings().stagedTimeoutMillis;
        Rebuild again = rebuild != null && offset < rebuild.endOffset ? rebuild : null;
        if (record.headers().follow == RecordHeaders.Follow.NO) {
            (again == null ? open : again.open).accept(topic, key, fileId, record, nowMillis);
        } else {
            followed.accept(topic, key, fileId, record, again == null ? UnfinishedFiles.NO_REBUILD : again.id);
        }
    }

    public OtherCheckpoints others() {
        return new OtherCheckpoints(sink, stage.epoch.partition());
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

    /** Tells whether the former owner gave the partition up in good order. */
    public boolean wasReleased() {
        return wasReleased;
    }

    public void expire(long cutoffMillis) throws IOException {
        changed |= open.expire(cutoffMillis);
        changed |= rebuild != null && rebuild.open.expire(cutoffMillis);
    }

    public UnfinishedFiles open() {
        return open;
    }

    /** The number of files that a commit would deliver, with one for all that have grown. */
    public int awaitingCommit() {
        return outbox.unlisted() + (followed.haveGrown() ? 1 : 0);
    }

    /** The number of files that are committed, and wait for their paths to be free. */
    public int awaitingRetry() {
        return outbox.listed().size();
    }

    public void retry() throws IOException {
        if (awaitingRetry() > 0) {
            deliverer.deliver();
        }
    }

    /** Makes all that was accepted durable, and then visible. */
    public void commit() throws IOException {
        if (changed || awaitingCommit() > 0) {
            commit(writer);
        }
    }

    /** Commits for the last time. The next owner need not copy the staged files, since nothing here holds them open. */
    public void release() throws IOException {
        commit(Checkpoint.RELEASED);
    }

    private void commit(long storedWriter) throws IOException {
        if (followed.haveGrown()) {
            followed.dispatch(place.firstOffset() == 0);
        }
        stage.flush();
        storeAndDeliver(storedWriter);
    }

    private void storeAndDeliver(long storedWriter) throws IOException {
        stage.store(checkpoint(storedWriter));
        changed = false;
        deliverer.deliver();
    }

    private Checkpoint checkpoint(long storedWriter) {
        return new Checkpoint(
                storedWriter,
                sinceMillis,
                place,
                open.stored(),
                followed.stored(),
                outbox.list(),
                closed.idFiles(),
                closed.ids(),
                open.interrupted(),
                open.times(),
                rebuild == null
                        ? null
                        : new Checkpoint.SavedRebuild(rebuild.id, rebuild.endOffset, rebuild.open.stored()),
                removeEndedMillis);
    }

    private void deleteUnlisted() throws IOException {
        stage.epoch.keepOnly(checkpoint(writer).fileNames());
    }

    private Rebuild newRebuild(long id, long endOffset) {
        return new Rebuild(id, endOffset, new UnfinishedFiles(sink, stage, outbox, closed, id, Checkpoint.EMPTY));
    }

    private void endRebuild() throws IOException {
        if (rebuild != null) {
            rebuild.open.discardAll();
            rebuild = null;
            changed = true;
        }
    }
}
