package io.recsep.connect.sink.internal.write;

import io.recsep.connect.common.task.Digests;
import io.recsep.connect.common.task.TaskEnvironment;
import io.recsep.connect.sink.internal.stage.PendingCommit;
import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.connect.sink.internal.state.CheckpointCodec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The latest versions that a partition is done with, so that their records are known when a source sends them again.
 * Most are kept in files that never change, which keeps a checkpoint small.
 */
final class ClosedVersionIds {
    private static final int IDS_PER_FILE = 2048;
    private static final int MAX_FILES = 256;

    /** Stored by name. */
    enum Outcome {
        /** Published, for good. Format 1 also has the abandoned ones here. */
        ENDED,
        /** Dropped unfinished, for good. */
        ABANDONED,
        /** Set aside. It gets another chance if it is sent again from its start. */
        REJECTED,
        /** Set aside, and its last record has come, so any further one was sent again. */
        REJECTED_TO_END,
        /** Set aside for good, because a newer version came before it. */
        OVERTAKEN,
        /** Begun past its first line, under {@code on.gap=allow}. It is built once more if that line comes. */
        BEGUN_LATE,
        /** Begun late, and then again at its first line. */
        BEGUN_AGAIN
    }

    private final int idsPerFile;
    private final PendingCommit pending;
    private final Map<String, long[]> files = new LinkedHashMap<>();
    private final Set<Long> latest = new LinkedHashSet<>();

    ClosedVersionIds(TaskEnvironment environment, PendingCommit pending, Checkpoint checkpoint) throws IOException {
        this.idsPerFile = environment.limit(IDS_PER_FILE);
        this.pending = pending;
        for (String name : checkpoint.idFiles()) {
            files.put(name, sorted(pending.epoch.loadIds(name)));
        }
        latest.addAll(checkpoint.ids());
    }

    boolean contains(String key, String fileId, Outcome outcome) {
        long id = Digests.of(key, fileId, outcome);
        if (latest.contains(id)) {
            return true;
        }
        for (long[] ids : files.values()) {
            if (Arrays.binarySearch(ids, id) >= 0) {
                return true;
            }
        }
        return false;
    }

    void add(String key, String fileId, Outcome outcome) throws IOException {
        latest.add(Digests.of(key, fileId, outcome));
        if (latest.size() >= idsPerFile) {
            files.put(pending.create("ids", CheckpointCodec.encodeIds(ids())), sorted(ids()));
            latest.clear();
        }
        if (files.size() > MAX_FILES) {
            String oldest = files.keySet().iterator().next();
            files.remove(oldest);
            pending.discard(oldest);
        }
    }

    List<String> idFiles() {
        return new ArrayList<>(files.keySet());
    }

    List<Long> ids() {
        return new ArrayList<>(latest);
    }

    private static long[] sorted(List<Long> ids) {
        return ids.stream().mapToLong(Long::longValue).sorted().toArray();
    }
}
