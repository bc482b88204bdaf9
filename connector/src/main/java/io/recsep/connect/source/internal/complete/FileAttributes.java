package io.recsep.connect.source.internal.complete;

import io.recsep.internal.io.Stat;

/** What tells, without reading a file, that it has not changed. It leaves out the inode, which a remount changes. */
record FileAttributes(long size, long modifiedNanos, long changedNanos) {
    static FileAttributes of(Stat stat) {
        return new FileAttributes(stat.size(), stat.modifiedNanos(), stat.changedNanos());
    }

    /** Tells whether the file was surely written to after the earlier stamp. A stale cache shows only older ones. */
    boolean writtenSince(FileAttributes earlier) {
        return changedNanos > earlier.changedNanos && (size != earlier.size || modifiedNanos != earlier.modifiedNanos);
    }

    long modifiedMillis() {
        return Math.floorDiv(modifiedNanos, 1_000_000);
    }
}
