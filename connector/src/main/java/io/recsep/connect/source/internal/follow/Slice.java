package io.recsep.connect.source.internal.follow;

/** Bytes of a generation that were read and then checked: the tail of what was sent, and what follows it. */
final class Slice {
    final Probe file;
    final byte[] bytes;
    /** The index of the first byte that has not been sent. */
    final int start;

    final boolean reachesEnd;
    final boolean fileEndsInZero;
    final long modifiedNanos;

    private final long base;

    Slice(Probe file, Fingerprint print, byte[] bytes, boolean reachesEnd, boolean fileEndsInZero, long modifiedNanos) {
        this.file = file;
        this.bytes = bytes;
        this.start = print.tail().length();
        this.base = print.end() - start;
        this.reachesEnd = reachesEnd;
        this.fileEndsInZero = fileEndsInZero;
        this.modifiedNanos = modifiedNanos;
    }

    long positionOf(int index) {
        return base + index;
    }

    int indexOf(long position) {
        return (int) (position - base);
    }
}
