package io.recsep.connect.sink;

import io.recsep.connect.internal.work.Checkpoint;
import io.recsep.connect.internal.work.Epoch;
import io.recsep.internal.io.Disk;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The checkpoints of the sink's partitions but one, whichever tasks own them. Reading them is for rare events. */
record OtherCheckpoints(SinkContext sink, Path own) {
    interface Query<T> {
        @Nullable
        T of(Checkpoint checkpoint);
    }

    /** Returns the first answer that is not null, or null. */
    <T> @Nullable T find(Query<T> query) throws IOException {
        Disk disk = sink.host().disk();
        for (Path folder : sink.settings().workFolder().partitions(disk)) {
            Checkpoint checkpoint = folder.equals(own) ? null : Epoch.peek(disk, folder);
            T answer = checkpoint == null ? null : query.of(checkpoint);
            if (answer != null) {
                return answer;
            }
        }
        return null;
    }
}
