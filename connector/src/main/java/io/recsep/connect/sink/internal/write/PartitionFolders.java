package io.recsep.connect.sink.internal.write;

import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.connect.sink.internal.state.Epoch;
import io.recsep.internal.io.Disk;
import io.recsep.internal.io.Publisher;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Creates a partition's folder, and reads the checkpoints of the other partitions. */
public final class PartitionFolders {
    /** A sink opens all its initial partitions within this time, so one that comes later was added to the topic. */
    private static final long SAME_START_MILLIS = 5000;

    private PartitionFolders() {}

    /** Returns a partition's folder, made if it was missing, and durable. Fails if the share seems to be away. */
    public static Path make(SinkContext sink, TopicPartition partition) throws IOException {
        Disk disk = sink.environment.disk();
        Path above = sink.settings.outputPath.getParent();
        if (above != null && disk.stat(above) == null) {
            throw new IOException("the folder " + Printable.quoted(above) + " above output.path is missing");
        }
        Publisher publisher = new Publisher(disk);
        publisher.createFolders(sink.settings.outputPath);
        Path folder =
                sink.settings.workFolder().makePartition(disk, publisher, partition.topic(), partition.partition());
        // Whoever made these may have died before it synced them.
        publisher.syncLater(sink.settings.workPath);
        publisher.sync();
        return folder;
    }

    /** Call for a partition with no checkpoint. Warns if it was added to a topic that the sink already reads. */
    static void warnIfAdded(SinkContext sink, TopicPartition partition, long now) throws IOException {
        Disk disk = sink.environment.disk();
        Path zero = partition.partition() == 0
                ? null
                : sink.settings.workFolder().findPartition(disk, partition.topic(), 0);
        Checkpoint older = zero == null ? null : Epoch.peek(disk, zero);
        if (older != null && now - older.sinceMillis() > SAME_START_MILLIS) {
            sink.metrics.warning(
                    partition.toString(),
                    "partitions were added to the topic, so keys move to other ones."
                            + " That is safe if the sink had read all records. Otherwise a file can be published twice, or before an"
                            + " older version of it, and a part that had come is rejected");
        }
    }

    /** Returns a matching checkpoint of another partition, or null. It reads them from disk, so use it rarely. */
    static @Nullable Checkpoint findOther(SinkContext sink, Epoch own, Predicate<Checkpoint> wanted)
            throws IOException {
        Disk disk = sink.environment.disk();
        for (Path folder : sink.settings.workFolder().partitions(disk)) {
            Checkpoint checkpoint = folder.equals(own.partition()) ? null : Epoch.peek(disk, folder);
            if (checkpoint != null && wanted.test(checkpoint)) {
                return checkpoint;
            }
        }
        return null;
    }
}
