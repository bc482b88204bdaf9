package io.recsep.connect.source.internal.complete;

import io.recsep.connect.source.internal.emit.PollBatch;

/** Work on one file, in steps short enough for other files to get their turn. A job handles its own I/O failures. */
interface FileJob {
    /** Returns true when the job has ended and has closed what it opened. */
    boolean step(PollBatch batch);

    /** Closes what the job has open. Called when the task stops. */
    void cancel();
}
