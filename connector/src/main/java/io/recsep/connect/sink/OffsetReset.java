package io.recsep.connect.sink;

import io.recsep.connect.internal.work.Checkpoint;
import io.recsep.connect.internal.work.Epoch;
import io.recsep.connect.internal.work.WorkFolder;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.Handles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Makes a stopped sink's checkpoints agree with the offsets that an operator sets through the REST API. */
final class OffsetReset {
    private OffsetReset() {}

    /**
     * Forgets what was published from each partition that goes back.
     *
     * @param offsets null for a reset; empty when all are reset and the group has committed none
     */
    static void apply(SinkContext sink, Map<TopicPartition, @Nullable Long> offsets) throws IOException {
        WorkFolder work = sink.settings().workFolder();
        Disk disk = sink.host().disk();
        if (offsets.isEmpty() && disk.stat(work.root()) != null) {
            for (Path folder : Handles.list(disk, work.root())) {
                if (!folder.equals(work.rejected())) {
                    rewind(sink, folder, null);
                }
            }
        }
        for (Map.Entry<TopicPartition, @Nullable Long> entry : offsets.entrySet()) {
            rewind(sink, work.partition(entry.getKey().topic(), entry.getKey().partition()), entry.getValue());
        }
    }

    private static void rewind(SinkContext sink, Path folder, @Nullable Long offset) throws IOException {
        Disk disk = sink.host().disk();
        Checkpoint checkpoint = disk.stat(folder) == null ? null : Epoch.peek(disk, folder);
        if (checkpoint != null && (offset == null || offset < checkpoint.nextOffset())) {
            OwnedPartition.claim(sink, folder, Checkpoint.RELEASED).reset();
        }
    }
}
