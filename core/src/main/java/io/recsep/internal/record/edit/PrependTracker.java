package io.recsep.internal.record.edit;

import io.recsep.internal.record.RecordHeaders;
import java.util.Objects;

/**
 * Which of the latest files have got the lines that go before their first. That first line is not always in the first
 * record, since an earlier transform may have dropped it. This memory only spares records from waiting: the sink writes
 * the same file without it.
 */
public final class PrependTracker {
    /** For so many lines after its place, each record spells a Splice, in case all before it are filtered out. */
    public static final long STEP_TEXT_LINES = 1000;

    enum PrependState {
        UNKNOWN,
        PENDING,
        DONE
    }

    private final RecentFiles<PrependState> files = new RecentFiles<>();

    PrependState of(RecordHeaders headers) {
        return headers.startsFile()
                ? PrependState.PENDING
                : Objects.requireNonNullElse(files.get(headers), PrependState.UNKNOWN);
    }

    boolean isUnseen(RecordHeaders headers) {
        return files.get(headers) == null;
    }

    void set(RecordHeaders headers, PrependState state) {
        files.put(headers, state);
    }
}
