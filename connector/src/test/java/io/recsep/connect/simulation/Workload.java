package io.recsep.connect.simulation;

/** What people and other programs do to the two folders, and what they were promised. */
interface Workload {
    /** Somebody does something in the input folder, perhaps in the middle of the source's work. */
    void act(boolean racing);

    /** A task has made this change of names. */
    void changed(Machine machine, Change change);

    /** A task has written up to this position, and syncs. */
    default void written(Node file, int end) {}

    /** Tells whether the promises hold if the files get new inode numbers now. */
    default boolean mayBeRenumbered() {
        return true;
    }

    /** Comes before the clock moves on by so much. */
    default void timePasses(long millis) {}

    /** The sink is going to build every file anew. */
    void sinkWasReset();

    /** Ends what is half done, and mends what an operator was told to mend. */
    void finish();

    int mostHandles(Machine machine);

    /** Throws if a promise is broken. */
    void check();

    /** Says what has yet to happen now that the faults have stopped, or returns null. */
    String outstanding();
}
