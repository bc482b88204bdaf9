package io.recsep.connect.source.internal.follow;

/**
 * Tracks whether the latest scans were stable for one log. A scan that overlaps a rotation can miss files, so after any
 * sign of one, first records and warnings of losses wait for stable scans (F4).
 */
final class ScanStability {
    /** A log that has a sign of rotation at every scan stops waiting after this many. */
    static final int MAX_SCANS_TO_WAIT = 8;

    private boolean unstable = true;
    private boolean incomplete;
    private int incompleteScans;
    private int unstableScans;

    /** This scan has seen a sign of rotation. */
    void markUnstable() {
        unstable = true;
    }

    /** This scan could not look at a file that may be the log's. */
    void markIncomplete() {
        incomplete = true;
        unstable = true;
    }

    /** Keeps the wait for a stable scan from running out, for as long as slow work on a file takes. */
    void restartWait() {
        unstable = true;
        unstableScans = 0;
        incompleteScans = 0;
    }

    boolean isUnstable() {
        return unstable;
    }

    /** Tells whether this scan or the one before could not look at a file. */
    boolean isRecentlyIncomplete() {
        return incomplete || incompleteScans > 0;
    }

    /** Tells whether this scan could not look at a file that may be readable in a moment. */
    boolean awaitsFile() {
        return incomplete && incompleteScans < MAX_SCANS_TO_WAIT;
    }

    /** Tells whether this scan or the one before was unstable. */
    boolean isRecentlyUnstable() {
        return unstable || unstableScans > 0;
    }

    /** Tells whether this scan is unstable, and it is too early to stop waiting for a stable one. */
    boolean awaitsStableScan() {
        return unstable && unstableScans < MAX_SCANS_TO_WAIT;
    }

    /** Also asks for the scan before: one scan can miss every file, if the share goes away during it. */
    boolean awaitsTwoStableScans() {
        return isRecentlyUnstable() && unstableScans < MAX_SCANS_TO_WAIT;
    }

    /** Tells whether the last finished scan was incomplete, and it is still worth waiting for the next. */
    boolean mayHaveMissedCopy() {
        return incompleteScans > 0 && incompleteScans <= MAX_SCANS_TO_WAIT;
    }

    void scanEnded() {
        unstableScans = unstable ? unstableScans + 1 : 0;
        incompleteScans = incomplete ? incompleteScans + 1 : 0;
        unstable = false;
        incomplete = false;
    }
}
