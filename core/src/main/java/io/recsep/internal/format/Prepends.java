package io.recsep.internal.format;

import java.util.Objects;

/**
 * Which of the latest files have got the lines that go before their first. That first line is not always in the first
 * record, since an earlier transform may have dropped it. This memory only spares records from waiting: the sink writes
 * the same file without it.
 */
final class Prepends {
    /** For so many lines after its place, each record spells a Splice, in case all before it are filtered out. */
    static final long SPELLED_LINES = 1000;

    enum State {
        UNKNOWN,
        OWED,
        SETTLED
    }

    private final RecentFiles<State> files = new RecentFiles<>();

    State of(Tags tags) {
        return tags.startsFile() ? State.OWED : Objects.requireNonNullElse(files.get(tags), State.UNKNOWN);
    }

    boolean isUnseen(Tags tags) {
        return files.get(tags) == null;
    }

    void set(Tags tags, State state) {
        files.put(tags, state);
    }
}
