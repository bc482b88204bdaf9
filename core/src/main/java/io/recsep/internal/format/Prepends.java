package io.recsep.internal.format;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Which of the latest files have got the lines that go before their first. That first line is not always in the first
 * record, since an earlier transform may have dropped it. This memory only spares records from waiting: the sink writes
 * the same file without it.
 */
final class Prepends {
    /** For so many lines after its place, each record spells a Splice, in case all before it are filtered out. */
    static final long SPELLED_LINES = 1000;

    private static final int MAX_FILES = 16_384;

    enum State {
        UNKNOWN,
        OWED,
        SETTLED
    }

    private final Map<String, State> files = new LinkedHashMap<>(16, 0.75f, true);

    State of(Tags tags) {
        return tags.startsFile() ? State.OWED : files.getOrDefault(tags.file, State.UNKNOWN);
    }

    boolean isUnseen(Tags tags) {
        return !files.containsKey(tags.file);
    }

    void set(Tags tags, State state) {
        if (files.put(tags.file, state) == null && files.size() > MAX_FILES) {
            files.remove(files.keySet().iterator().next());
        }
    }
}
