package io.recsep.connect.source.internal.complete;

import io.recsep.internal.io.Stat;

/** The size and times that show whether a file has changed. The inode is left out, since a remount changes it. */
record FileAttributes(long size, long modifiedNanos, long changedNanos) {
    static FileAttributes of(Stat stat) {
        return new FileAttributes(stat.size(), stat.modifiedNanos(), stat.changedNanos());
    }

    /** Tells whether the file was certainly written since then. A stale cache can only show older attributes. */
    boolean writtenSince(FileAttributes earlier) {
        return changedNanos > earlier.changedNanos && (size != earlier.size || modifiedNanos != earlier.modifiedNanos);
    }

    long modifiedMillis() {
        return Math.floorDiv(modifiedNanos, 1_000_000);
    }
}
