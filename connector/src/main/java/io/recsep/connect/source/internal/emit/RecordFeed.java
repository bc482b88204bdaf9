package io.recsep.connect.source.internal.emit;

/** Turns the input folder into records. There is one implementation for each {@code file.mode}. */
public interface RecordFeed extends AutoCloseable {
    /** Does a bounded piece of work, and returns how many milliseconds the caller may wait before the next. */
    long step(PollBatch batch);

    @Override
    void close();
}
