package io.recsep.internal.record;

/**
 * A point between two records of a file, from which splitting can resume.
 *
 * @param position the byte position of the next record
 * @param line the next record's line number
 * @param part how many bytes of that line were in earlier records
 * @param scanState the line scanner's state at that point
 * @param checksum the checksum of the bytes sent so far, or {@link #NO_CHECKSUM}
 */
public record SplitCursor(long position, long line, long part, long scanState, long checksum) {
    /** For a followed file, and for one that was begun by a release that kept no checksum. */
    public static final long NO_CHECKSUM = Checksum.UNKNOWN;

    public SplitCursor(long position, long line, long part, long scanState) {
        this(position, line, part, scanState, NO_CHECKSUM);
    }

    public static SplitCursor start(int bomLength) {
        return new SplitCursor(bomLength, 1, 0, 0, 0);
    }
}
