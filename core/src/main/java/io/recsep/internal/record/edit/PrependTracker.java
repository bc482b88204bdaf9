package io.recsep.internal.record.edit;

import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordLines;
import java.io.IOException;
import java.util.Objects;

/**
 * Remembers for recent files whether a prepend has inserted its lines. They belong before the first remaining line,
 * which is not in the first record if an earlier transform dropped line 1. This memory only avoids deferring the edit:
 * the sink writes the same file without it.
 */
public final class PrependTracker {
    /** So many lines after a Splice's line carry its step text, in case a Filter removes all records before them. */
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

    void track(LineRecord record, EditListener listener) throws IOException {
        RecordHeaders headers = record.headers();
        PrependState state = of(headers);
        if (state == PrependState.DONE || headers.file == null) {
            return;
        }
        boolean endsLine = headers.more == 0
                && !headers.hasDeferredEdit()
                && !RecordLines.read(record).all().isEmpty();
        if (state == PrependState.UNKNOWN && (headers.startSeen || (endsLine && headers.line <= STEP_TEXT_LINES))) {
            listener.onWarning(EditWarning.START_UNSEEN, headers);
        }
        files.put(headers, endsLine ? PrependState.DONE : state);
    }
}
