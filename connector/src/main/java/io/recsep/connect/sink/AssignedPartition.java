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

/** A partition that Connect has assigned to this task. After an I/O error the task takes ownership of it again. */
final class AssignedPartition {
    /** The state that is built from a checkpoint, and thrown away after a failure. */
    record Ownership(PartitionWriter writer, SeekController seeks, long sinceMillis) {}

    final TopicPartition partition;
    final ConsumerPosition consumer = new ConsumerPosition();
    private final SinkContext sink;
    private final RewindGuess rewindGuess;
    private final long writerId;
    private @Nullable Path folder;
    private @Nullable Ownership ownership;
    private @Nullable TopicPlace placeAtOpen;

    /** The lowest offset that this assignment has been due to write. */
    private long firstOffsetToWrite = Long.MAX_VALUE;

    AssignedPartition(SinkContext sink, TopicPartition partition) {
        this.sink = sink;
        this.partition = partition;
        this.rewindGuess = new RewindGuess(sink.environment);
        this.writerId = sink.environment.random() | (Checkpoint.RELEASED + 1);
    }

    @Nullable
    PartitionWriter writer() {
        return ownership == null ? null : ownership.writer;
    }

    /** Returns the present ownership. If there is none, fences the former owner and loads the checkpoint first. */
    Ownership takeOwnership() throws IOException {
        if (ownership == null) {
            if (folder != null && sink.environment.disk().stat(folder) == null) {
                throw new IOException("the work folder " + Printable.quoted(folder) + " is gone. If the share is away,"
                        + " the task goes on when it is back; if the folder was deleted or a share was mounted over it,"
                        + " restart the task");
            }
            Path found = folder != null ? folder : PartitionFolders.make(sink, partition);
            PartitionWriter writer = PartitionWriter.takeOwnership(sink, found, writerId, partition);
            placeAtOpen = folder == null ? writer.place() : placeAtOpen;
            folder = found;
            SeekController seeks = new SeekController(sink, partition, writer, consumer, rewindGuess, placeAtOpen);
            ownership = new Ownership(writer, seeks, sink.environment.elapsedMillis());
        }
        firstOffsetToWrite =
                Math.min(firstOffsetToWrite, ownership.writer.place().nextOffset());
        return ownership;
    }

    /** The offset from which every record has been through this task's transforms, with none skipped by a seek. */
    long readFrom() {
        return consumer.sought() == ConsumerPosition.UNKNOWN
                ? firstOffsetToWrite
                : Math.min(firstOffsetToWrite, consumer.sought());
    }

    /** Forgets all that is not in the checkpoint (C6). */
    void dropOwnership() {
        if (ownership != null) {
            placeAtOpen = ownership.seeks.placeAtOpen();
            ownership = null;
        }
    }

    /** Ends a {@code put}, and tells whether Connect should be asked for a commit. */
    boolean endBatch(boolean checksDue) throws IOException {
        PartitionWriter writer = takeOwnership().writer;
        takeOwnership().seeks.endBatch(checksDue);
        long before = writer.place().committedOffset();
        writer.moveTo(writer.place().committed(rewindGuess.afterCommit(before)));
        if (before == 0 && writer.place().committedOffset() > 0) {
            writer.commit(); // store the first committed offset at once; later ones can wait
        }
        return rewindGuess.wantsCommit(writer.place());
    }

    /** Commits the files, and returns the offset to commit, or null (C5). {@code consumed} counts filtered records. */
    @Nullable
    Long commitFiles(long consumed) throws IOException {
        if (ownership == null) {
            return null;
        }
        Long offset = ownership.seeks.offsetToCommit(consumed);
        ownership.writer.commit();
        return offset;
    }

    /** Notes an offset that Connect was given to commit. Connect may skip that if it has just sought there. */
    void gaveToConnect(long offset) {
        if (ownership != null && offset != consumer.sought()) {
            rewindGuess.gaveToConnect(offset, ownership.writer.place().committedOffset());
        }
    }

    /** After Connect's closing commit and a clean stop, stores which offset now counts as committed. */
    void stopped() throws IOException {
        if (ownership != null) {
            TopicPlace place = ownership.writer.place();
            long committed = rewindGuess.afterStop(place.committedOffset());
            if (committed != place.committedOffset()) {
                ownership.writer.moveTo(place.committed(committed));
                ownership.writer.release();
            }
        }
    }
}
