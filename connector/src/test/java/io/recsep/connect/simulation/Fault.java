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
    /** For a while the group takes no commit though records flow, as in a cooperative rebalance. */
    COOPERATIVE_REBALANCE,
    /** An operator resets the sink's offsets, through Connect or in the consumer group. */
    OFFSET_RESET,
    /** Users act between two disk operations of the source. */
    RACING_USER,
    /** Another program keeps a published file open for a while. */
    READER,
    /** The consumer group's offsets expire, or Kafka's group tool moves them either way. */
    GROUP_CHANGE,
    /** Retention moves a partition's start. */
    EXPIRY,
    TOPIC_MADE_ANEW,
    PARTITION_ADDED,
    /** The sink runs for a while on the folder that its share is usually mounted over. */
    EMPTY_MOUNT_POINT,
    CONVERSION_CHANGE,
    TOLERANCE_CHANGE,
    TOPIC_CHANGE
}
