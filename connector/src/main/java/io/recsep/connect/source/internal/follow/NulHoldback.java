package io.recsep.connect.source.internal.follow;

/**
 * Holds back a followed file's NULs, since a network mount can show a file's new length before its new data. NULs at
 * the end of the file wait for ever (F8). Those with data after them count as real after {@link #WAIT_MILLIS}.
 */
final class NulHoldback {
    static final long WAIT_MILLIS = 5000;

    private long acceptedBefore;
    private long waitingBefore;
    private long waitingSince;

    /** Returns the index up to which the slice's bytes may be used. */
    int usableEnd(Slice slice, long size, int unit, long nowMillis) {
        byte[] bytes = slice.bytes();
        int end = bytes.length - (bytes.length - slice.start()) % unit;
        int trailing = end;
        while (slice.fileEndsInZero() && trailing > slice.start() && isZero(bytes, trailing - unit, unit)) {
            trailing -= unit;
        }
        if (nowMillis - waitingSince >= WAIT_MILLIS) {
            acceptedBefore = waitingBefore;
        }
        for (int at = slice.start(); at < trailing; at += unit) {
            if (bytes[at] == 0 && isZero(bytes, at, unit) && slice.base() + at >= acceptedBefore) {
                if (waitingBefore == acceptedBefore) {
                    waitingBefore = Math.max(slice.base() + trailing, slice.fileEndsInZero() ? 0 : size);
                    waitingSince = nowMillis;
                }
                return at;
            }
        }
        return trailing < end ? trailing : bytes.length;
    }

    private static boolean isZero(byte[] bytes, int at, int unit) {
        for (int index = at; index < at + unit; index++) {
            if (bytes[index] != 0) {
                return false;
            }
        }
        return true;
    }
}
