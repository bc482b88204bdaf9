package io.recsep.connect.source.internal.follow;

/**
 * How far the latest scans of one log can be trusted. A scan can fall into a rotation and miss files, so after any sign of
 * one, conclusions wait for still scans.
 */
final class ScanStability {
    /** A log that never stands still waits no longer than so many scans. */
    static final int MOST_RESTLESS_SCANS = 8;

    private boolean stirred = true;
    private boolean unsure;
    private int unsureScans;
    private int restlessScans;

    /** This scan has seen a sign of rotation. */
    void stir() {
        stirred = true;
    }

    /** This scan could not look at a file that may be the log's. */
    void doubt() {
        unsure = true;
        stirred = true;
    }

    /** Has conclusions wait for however long some slow work takes. */
    void await() {
        stirred = true;
        restlessScans = 0;
        unsureScans = 0;
    }

    boolean isStirred() {
        return stirred;
    }

    /** Tells whether this scan or the one before could not look at a file. */
    boolean isUnsure() {
        return unsure || unsureScans > 0;
    }

    /** Tells whether this scan could not look at a file that may be readable in a moment. */
    boolean awaitsFile() {
        return unsure && unsureScans < MOST_RESTLESS_SCANS;
    }

    /** Tells whether this scan or the one before was stirred. */
    boolean isRestless() {
        return stirred || restlessScans > 0;
    }

    /** Tells whether this scan is still, or the wait for that is over. */
    boolean isStill() {
        return !stirred || restlessScans >= MOST_RESTLESS_SCANS;
    }

    /** As {@link #isStill}, for the scan before too. One scan can miss every file, if the share leaves during it. */
    boolean isSettled() {
        return !isRestless() || restlessScans >= MOST_RESTLESS_SCANS;
    }

    /** Tells whether the latest scan may have missed a copy, and the next is worth waiting for. */
    boolean mayHaveMissedCopy() {
        return unsureScans > 0 && unsureScans <= MOST_RESTLESS_SCANS;
    }

    void scanEnded() {
        restlessScans = stirred ? restlessScans + 1 : 0;
        unsureScans = unsure ? unsureScans + 1 : 0;
        stirred = false;
        unsure = false;
    }
}
