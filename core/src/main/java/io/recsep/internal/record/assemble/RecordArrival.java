package io.recsep.internal.record.assemble;

/** How a record follows those of its file that the sink has had. The constants' names are saved in checkpoints. */
enum RecordArrival {
    /** The file's first record. */
    FIRST,
    /** The first record that the sink gets, since the earlier ones were filtered out. */
    FIRST_KEPT,
    /** The first record that the sink gets, since the earlier ones are lost, as when it starts in mid-log. */
    START_LOST,
    NEXT,
    AFTER_GAP;

    boolean followsGap() {
        return this != FIRST && this != NEXT;
    }

    boolean startsOutput() {
        return this == FIRST || this == FIRST_KEPT;
    }
}
