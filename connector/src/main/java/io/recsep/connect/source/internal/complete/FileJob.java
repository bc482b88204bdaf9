package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.emit.PollBatch;

/** Work on one file, in steps that are short enough for other files to get their turn. It handles its own failures. */
interface FileJob {
    /** Returns true when it has ended, and has closed what it opened. */
    boolean step(PollBatch batch);

    /** Closes what it has open, when the task stops. */
    void cancel();
}
