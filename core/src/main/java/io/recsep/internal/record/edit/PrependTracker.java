package io.recsep.internal.record.edit;

import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordLines;
import java.io.IOException;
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

    void track(LineRecord record, EditListener listener) throws IOException {
        RecordHeaders headers = record.headers();
        PrependState state = of(headers);
        if (state == PrependState.DONE || headers.file == null) {
            return;
        }
        boolean endsLine = headers.more == 0
                && !headers.hasWaitingEdit()
                && !RecordLines.read(record).all().isEmpty();
        if (state == PrependState.UNKNOWN && (headers.startSeen || (endsLine && headers.line <= STEP_TEXT_LINES))) {
            listener.caution(EditWarning.START_UNSEEN, headers);
        }
        files.put(headers, endsLine ? PrependState.DONE : state);
    }
}
