package io.recsep.connect.simulation;

/** What can go wrong. Each seed allows only some kinds, so that the rare ones are not drowned out. */
enum Fault {
    KILL,
    POWER_CUT,
    /** An operation fails, before or after it takes effect. */
    IO_ERROR,
    FULL_DISK,
    /** A caching mount shows a file as it was before its last write. */
    STALE_STAT,
    REMOUNT,
    SHARE_AWAY,
    /** A task freezes in a disk operation, is replaced, and wakes beside its successor. */
    STALL,
    /** A clean stop, and a start with another number of tasks. */
    RESTART,
    REPEATED_BATCH,
    REFUSED_RECORD,
    UNREADABLE_OFFSETS,
    REBALANCE,
    LOST_PARTITION,
    FAILED_COMMIT,
    REWIND,
    /** An operator resets the sink's offsets, through Connect or in the consumer group. */
    OFFSET_RESET,
    /** Users act between two disk operations of the source. */
    RACING_USER
}
