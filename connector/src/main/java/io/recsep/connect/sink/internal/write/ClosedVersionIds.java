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
 * Remembers the latest versions that were published, abandoned or rejected, so that their records are recognised as
 * repeats if a source sends them again (C7). Most ids are kept in immutable files, so a checkpoint stays small.
 */
final class ClosedVersionIds {
    private static final int IDS_PER_FILE = 2048;
    private static final int MAX_FILES = 256;

    /** The names are hashed into the stored ids, so never rename one. */
    enum ClosedAs {
        /** Published, and never built again. Format 1 also has the abandoned versions here. */
        ENDED,
        /** Dropped unfinished, and never built again. */
        ABANDONED,
        /** Rejected. It gets another chance if it is sent again from its start. */
        REJECTED,
        /** Rejected, and its last record has come, so any further record is a repeat. */
        REJECTED_TO_END,
        /** Rejected with no other chance, because a newer version came before it. */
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

    boolean contains(String key, String fileId, ClosedAs outcome) {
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

    void add(String key, String fileId, ClosedAs outcome) throws IOException {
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
