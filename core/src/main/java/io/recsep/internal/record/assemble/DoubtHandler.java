package io.recsep.internal.record.assemble;

import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.record.LineObserver;
import io.recsep.internal.record.RecordHeaders;

/** Acts when an edit's result may be wrong. A complete file is rejected. A followed log goes on with a warning. */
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
