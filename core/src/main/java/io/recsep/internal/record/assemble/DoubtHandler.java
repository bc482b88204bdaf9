package io.recsep.internal.record.assemble;

import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.record.LineObserver;

/** Acts when an edit's result may be wrong. A complete file is rejected. A followed log goes on with a warning. */
record DoubtHandler(boolean followed, LineObserver observer) {
    void raise(String reason) throws EditFailedException {
        if (!followed) {
            throw new EditFailedException(reason);
        }
        observer.warning("the followed file goes on, but " + reason);
    }
}
