package io.recsep.internal.record.assemble;

import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.record.LineObserver;
import io.recsep.internal.record.RecordHeaders;

/** What the sink does when it cannot be sure of an edit. A complete file is refused. A log has no end, so it goes on. */
record DoubtHandler(boolean followed, LineObserver observer) {
    DoubtHandler(RecordHeaders headers, LineObserver observer) {
        this(headers.follow != RecordHeaders.Follow.NO, observer);
    }

    void raise(String reason) throws EditFailedException {
        if (!followed) {
            throw new EditFailedException(reason);
        }
        observer.warning("the followed file goes on, but " + reason);
    }
}
