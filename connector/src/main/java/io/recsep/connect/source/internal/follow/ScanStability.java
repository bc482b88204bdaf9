package io.recsep.connect.source.internal.follow;

/**
 * How far the latest scans of one log can be trusted. A scan can fall into a rotation and miss files, so after any sign of
 * one, conclusions wait for still scans.
 */
final class ScanStability {
    /** A log that never stands still waits no longer than so many scans. */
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

    /** Has conclusions wait for however long some slow work takes. */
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

    /** Tells whether this scan or the one before was stirred. */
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

    /** Tells whether the latest scan may have missed a copy, and the next is worth waiting for. */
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
