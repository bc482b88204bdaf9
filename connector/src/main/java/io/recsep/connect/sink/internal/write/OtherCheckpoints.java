package io.recsep.connect.sink.internal.write;

import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.connect.sink.internal.state.Epoch;
import io.recsep.internal.io.Disk;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The checkpoints of the sink's partitions but one, whichever tasks own them. Reading them is for rare events. */
public record OtherCheckpoints(SinkContext sink, Path own) {
    public interface Query<T> {
        @Nullable
        T of(Checkpoint checkpoint);
    }

    /** Returns the first answer that is not null, or null. */
    public <T> @Nullable T find(Query<T> query) throws IOException {
        Disk disk = sink.environment().disk();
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
