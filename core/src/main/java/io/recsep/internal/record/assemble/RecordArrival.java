package io.recsep.internal.record.assemble;

/** How a record stands to those of its file that the sink has had. The first that it has need not be the file's first. */
enum RecordArrival {
    /** The file's first record. */
    FIRST,
    /** The first that is left, since those before it were filtered out. */
    FIRST_KEPT,
    /** The first that the sink gets, as when it starts in the middle of a log. */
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
