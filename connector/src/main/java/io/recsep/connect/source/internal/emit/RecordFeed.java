package io.recsep.connect.source.internal.emit;

/** One way to turn the input folder into records. */
public interface RecordFeed extends AutoCloseable {
    /** Does a bounded piece of work, and returns for how many milliseconds there will be none to do. */
    long step(PollBatch batch);

    @Override
    void close();
}
