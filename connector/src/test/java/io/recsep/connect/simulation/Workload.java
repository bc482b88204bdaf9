package io.recsep.connect.simulation;

import org.apache.kafka.connect.source.SourceRecord;

/** Plays the people and programs that use the two folders, and checks the guarantees that they rely on. */
interface Workload {
    // Words of the warnings that excuse a broken promise.
    String REBUILDS = "taken for a reset";
    String TAKES_OVER = "a task ended before it had published";

    /** Somebody does something in the input folder, perhaps in the middle of the source's work. */
    void act(boolean racing);

    /** A task has made this change of names. */
    void changed(Machine machine, Change change);

    /** A task has written up to this position, and syncs. */
    default void written(Node file, int end) {}

    /** A task has read a file up to this position, or has found nothing further in it. */
    default void read(Machine machine, Node file, long end) {}

    /** A task has seen a file's name and its present size. */
    default void listed(Machine machine, Node file) {}

    /** A task begins a clean stop. Returns what to run if it lives to the end of that. */
    default Runnable stopping(Machine machine) {
        return () -> {};
    }

    /** A source task has read its stored offsets. */
    default void readOffsets(Machine machine) {}

    /** A source task has given Connect a record. */
    default void polled(Machine machine, SourceRecord record) {}

    /** Comes before the clock moves on by so much. */
    default void timePasses(long millis) {}

    /** The sink is going to build every file anew, or at least to guess that it should. */
    void sinkWasReset(boolean byRest);

    /** Stops waiting for records that Kafka has lost or the sink was told to skip, and adds one to each partition. */
    void writeOffLosses();

    /** Throws unless a warning has told of each loss that was written off. */
    void requireLossesReported();

    /** Finishes writes that are half done, and does what the warnings told an operator to do. */
    void finish();

    int mostHandles(Machine machine);

    /** Throws if a promise is broken. */
    void check();

    /** Says what has yet to happen now that the faults have stopped, or returns null. */
    String outstanding();
}
