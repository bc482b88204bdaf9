package io.recsep.connect.source.internal.follow;

import io.recsep.internal.io.Stat;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A followed path and its generations, oldest first. All of them are sent under its key. */
final class Log {
    /** Differs from whatever the first scan after a restart sees at the path, and from nothing being there. */
    static final Stat UNSEEN = new Stat(Stat.Kind.OTHER, -1, 0, 0, 0);

    final String key;
    final List<Generation> generations = new ArrayList<>();
    long nextNumber;

    /** What the last scan saw at the path. */
    @Nullable
    Stat stat;

    /** A generation that has not been seen yet cannot have been written to before this time. */
    long watermarkNanos = Long.MAX_VALUE;

    /** The last scan that saw a sign of rotation. */
    long rotatedScan = Long.MIN_VALUE;

    Log(String key) {
        this.key = key;
    }

    boolean isLatest(Generation generation) {
        return generations.get(generations.size() - 1).equals(generation);
    }

    /** The oldest generation that is due, so that a rotated file is finished before its successor is begun. */
    @Nullable
    Generation due(long nowMillis) {
        for (Generation generation : generations) {
            if (generation.file != null && generation.dueMillis <= nowMillis) {
                return generation;
            } else if (generation.holdsUpLaterOnes()) {
                return null;
            }
        }
        return null;
    }
}
