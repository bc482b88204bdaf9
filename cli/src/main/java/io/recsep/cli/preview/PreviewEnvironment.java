package io.recsep.cli.preview;

import io.recsep.connect.common.metrics.SourceMetrics;
import io.recsep.connect.common.metrics.TaskMetrics;
import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.internal.io.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.connect.storage.OffsetStorageReader;
import org.jspecify.annotations.Nullable;

/**
 * The surroundings of a source that has never run and must not wait. Its clock moves only when it sleeps, and each
 * sleep returns at once with twice as much time gone as the last. So every timeout passes, and in the usual order.
 */
final class PreviewEnvironment implements TaskEnvironment {
    /** About 35 years. */
    private static final long LONGER_THAN_ANY_TIMEOUT = 1L << 40;

    private static final OffsetStorageReader NO_OFFSETS = new OffsetStorageReader() {
        @Override
        public <T> @Nullable Map<String, Object> offset(Map<String, T> partition) {
            return null;
        }

        @Override
        public <T> Map<Map<String, T>, Map<String, Object>> offsets(Collection<Map<String, T>> partitions) {
            return new HashMap<>();
        }
    };

    private final ReadOnlyDisk disk;
    private long elapsedMillis;
    private long sleptMillis;

    PreviewEnvironment(ReadOnlyDisk disk) {
        this.disk = disk;
    }

    SourceContext context(SourceSettings settings, TaskMetrics.NoticeListener notices) {
        SourceMetrics metrics = new SourceMetrics();
        metrics.listen(notices);
        return SourceContext.of(this, settings, NO_OFFSETS, metrics);
    }

    /** The source has done some work, so any timeouts begin again. */
    void progressed() {
        sleptMillis = 0;
    }

    /** Tells whether the source has been idle for so long that it cannot be waiting for a timeout. */
    boolean isPastAllTimeouts() {
        return sleptMillis > LONGER_THAN_ANY_TIMEOUT;
    }

    @Override
    public Disk disk() {
        return disk;
    }

    @Override
    public long elapsedMillis() {
        return elapsedMillis;
    }

    @Override
    public long epochMillis() {
        return LOCAL.epochMillis();
    }

    @Override
    public long random() {
        return LOCAL.random();
    }

    @Override
    public void sleep(long millis) {
        long gone = Math.max(millis, sleptMillis);
        sleptMillis += gone;
        elapsedMillis += gone;
    }

    @Override
    public CopyAttributes createCopy(Path file, Path original) throws IOException {
        throw ReadOnlyDisk.refusal();
    }

    @Override
    public boolean mayHoldOpen(Path file) {
        return true;
    }
}
