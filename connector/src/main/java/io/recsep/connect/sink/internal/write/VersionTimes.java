package io.recsep.connect.sink.internal.write;

import io.recsep.connect.common.task.Digests;
import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.internal.record.RecordHeaders;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Remembers the times of the newest version of each recent key, to detect an older one that comes later. Without
 * exactly-once, a source worker that froze can wake and send a version that its successor has long replaced.
 */
final class VersionTimes {
    private static final int MAX_KEYS = 1024;

    private final Map<Long, Checkpoint.SavedTimes> byKey = new LinkedHashMap<>();

    VersionTimes(List<Checkpoint.SavedTimes> saved) {
        saved.forEach(times -> byKey.put(times.key(), times));
    }

    List<Checkpoint.SavedTimes> saved() {
        return List.copyOf(byKey.values());
    }

    /** Tells whether the storage's clock and the workers' agree that this first record is of an older version. */
    boolean isOvertaken(String key, RecordHeaders first) {
        Checkpoint.SavedTimes newest = first.seenMillis == 0 ? null : byKey.get(Digests.of(key));
        return newest != null
                && first.seenMillis <= newest.seenMillis()
                && first.changedMillis <= newest.changedMillis()
                && (first.seenMillis < newest.seenMillis() || first.changedMillis < newest.changedMillis());
    }

    void add(String key, RecordHeaders first) {
        long digest = Digests.of(key);
        byKey.remove(digest);
        if (first.seenMillis != 0) {
            byKey.put(digest, new Checkpoint.SavedTimes(digest, first.changedMillis, first.seenMillis));
        }
        if (byKey.size() > MAX_KEYS) {
            byKey.remove(byKey.keySet().iterator().next());
        }
    }
}
