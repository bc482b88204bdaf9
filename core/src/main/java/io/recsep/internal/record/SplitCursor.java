package io.recsep.internal.record;

/**
 * A place between two records of a file, from which cutting can go on.
 *
 * @param position the byte position of the next record
 * @param line the number of its line
 * @param part the bytes of that line that earlier records held
 * @param scanState the scanner's state there
 * @param checksum of the bytes that were sent up to there, or {@link #NO_CHECKSUM}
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
