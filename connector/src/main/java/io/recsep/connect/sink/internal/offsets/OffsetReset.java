package io.recsep.connect.sink.internal.offsets;

import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.connect.sink.internal.state.TopicPlace;
import io.recsep.connect.sink.internal.state.WorkFolder;
import io.recsep.connect.sink.internal.write.PartitionFolders;
import io.recsep.connect.sink.internal.write.PartitionWriter;
import io.recsep.internal.io.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Moves a stopped sink's checkpoints to the offsets that an operator sets through the REST API. */
public final class OffsetReset {
    private OffsetReset() {}

    /**
     * A partition that moves back forgets what it has published, and so publishes it again. One that moves on does not.
     *
     * @param offsets a null value resets that partition; an empty map resets all, when the group has committed none
     */
    public static void apply(SinkContext sink, Map<TopicPartition, @Nullable Long> offsets) throws IOException {
        WorkFolder work = sink.settings.workFolder();
        Disk disk = sink.environment.disk();
        if (offsets.isEmpty()) {
            for (Path folder : work.partitions(disk)) {
                move(sink, folder, null);
            }
        }
        for (Map.Entry<TopicPartition, @Nullable Long> entry : offsets.entrySet()) {
            TopicPartition partition = entry.getKey();
            Long offset = entry.getValue();
            Path folder = offset == null
                    ? work.findPartition(disk, partition.topic(), partition.partition())
                    : PartitionFolders.make(sink, partition);
            if (folder != null) {
                move(sink, folder, offset);
            }
        }
    }

    private static void move(SinkContext sink, Path folder, @Nullable Long offset) throws IOException {
        PartitionWriter writer = PartitionWriter.takeOwnership(sink, folder, Checkpoint.RELEASED, null);
        TopicPlace place = writer.place();
        if (offset == null) {
            writer.reset(TopicPlace.NONE);
        } else if (offset < place.nextOffset()) {
            writer.reset(place.movedTo(offset));
        } else if (offset > place.nextOffset()
                || place.pendingCheck() != null
                || place.kind() != TopicPlace.PlaceKind.FIRM) {
            writer.moveTo(place.movedTo(offset));
            writer.release();
        }
    }
}
