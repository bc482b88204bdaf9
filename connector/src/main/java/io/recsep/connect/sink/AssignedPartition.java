package io.recsep.connect.sink;

import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.offsets.ConsumerPosition;
import io.recsep.connect.sink.internal.offsets.RewindGuess;
import io.recsep.connect.sink.internal.offsets.SeekController;
import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.connect.sink.internal.state.TopicPlace;
import io.recsep.connect.sink.internal.write.PartitionFolders;
import io.recsep.connect.sink.internal.write.PartitionWriter;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** A partition that Connect has given this task. The task owns its files for as long as the storage works. */
final class AssignedPartition {
    /** What lasts from one claim to the next failure. */
    record Ownership(PartitionWriter files, SeekController keeper, long sinceMillis) {}

    final TopicPartition partition;
    final ConsumerPosition consumer = new ConsumerPosition();
    private final SinkContext sink;
    private final RewindGuess guess;
    private final long writer;
    private @Nullable Path folder;
    private @Nullable Ownership claim;
    private @Nullable TopicPlace unjudged;

    /** The first offset that this assignment was to write. */
    private long firstDue = Long.MAX_VALUE;

    AssignedPartition(SinkContext sink, TopicPartition partition) {
        this.sink = sink;
        this.partition = partition;
        this.guess = new RewindGuess(sink.host());
        this.writer = sink.host().random() | (Checkpoint.RELEASED + 1);
    }

    @Nullable
    PartitionWriter owned() {
        return claim == null ? null : claim.files;
    }

    Ownership claim() throws IOException {
        if (claim == null) {
            if (folder != null && sink.host().disk().stat(folder) == null) {
                throw new IOException("the work folder " + Printable.quoted(folder) + " is gone. If the share is away,"
                        + " the task goes on when it is back; if the folder was deleted or a share was mounted over it,"
                        + " restart the task");
            }
            Path found = folder != null ? folder : PartitionFolders.make(sink, partition);
            PartitionWriter files =
                    PartitionWriter.claim(sink, found, writer, () -> PartitionFolders.firstCheckpoint(sink, partition));
            unjudged = folder == null ? files.place() : unjudged;
            folder = found;
            SeekController keeper = new SeekController(sink, partition, files, consumer, guess, unjudged);
            claim = new Ownership(files, keeper, sink.host().elapsedMillis());
        }
        firstDue = Math.min(firstDue, claim.files.place().nextOffset());
        return claim;
    }

    /** The offset from which no record has been passed over by a seek, so all have met the task's transforms. */
    long readFrom() {
        return consumer.sought() == ConsumerPosition.UNKNOWN ? firstDue : Math.min(firstDue, consumer.sought());
    }

    /** Gives up all that is not in the checkpoint. */
    void disown() {
        if (claim != null) {
            unjudged = claim.keeper.unjudged();
            claim = null;
        }
    }

    /** Ends a {@code put}, and tells whether Connect should be asked for a commit. */
    boolean endBatch(boolean checksDue) throws IOException {
        PartitionWriter files = claim().files;
        claim().keeper.endBatch(checksDue);
        long before = files.place().committedOffset();
        files.moveTo(files.place().committed(guess.afterCommit(before)));
        if (before == 0 && files.place().committedOffset() > 0) {
            files.commit(); // later ones can wait for the next commit
        }
        return guess.wantsCommit(files.place());
    }

    /**
     * Commits the files, and returns the offset for Connect to commit, or null if there is none.
     *
     * @param consumed counts the records that transforms dropped too
     */
    @Nullable
    Long offer(long consumed) throws IOException {
        if (claim == null) {
            return null;
        }
        Long offer = claim.keeper.offer(consumed);
        claim.files.commit();
        return offer;
    }

    /** The offer has been given to Connect, which does not commit the offset of a seek. */
    void offered(long offset) {
        if (claim != null && offset != consumer.sought()) {
            guess.offered(offset, claim.files.place().committedOffset());
        }
    }

    /** Connect has made its closing commit, and the task is not coming back. */
    void stopped() throws IOException {
        if (claim != null) {
            TopicPlace place = claim.files.place();
            long committed = guess.afterStop(place.committedOffset());
            if (committed != place.committedOffset()) {
                claim.files.moveTo(place.committed(committed));
                claim.files.release();
            }
        }
    }
}
