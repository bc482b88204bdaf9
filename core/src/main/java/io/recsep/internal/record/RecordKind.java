package io.recsep.internal.record;

/**
 * What a record holds of its file. A record is often not one line, so whatever edits or judges records starts with a
 * switch over this that has no default, and the compiler asks for every case.
 */
public enum RecordKind {
    /** A marker, a stretch of a binary file, or the source's housekeeping. */
    NO_TEXT,
    /** The end marker of a file that has no other record. */
    EMPTY_FILE,
    /** All of a file. */
    WHOLE_FILE,
    /** A line or a block at the start of a file. After a transform, it may hold more lines than it stands for, or none. */
    FIRST_LINES,
    /** The same, anywhere else. What came before is not known. */
    LATER_LINES,
    /** Some of a line that is too long for a message, or that was sent before it was finished. */
    PART,
    /** Another producer's value, of any number of lines. */
    UNTAGGED;

    public static RecordKind of(RecordHeaders headers) {
        if (!headers.holdsText()) {
            // Only a file's first record says what its values are.
            boolean alone = headers.marker == RecordHeaders.Marker.END
                    && headers.valueFormat != RecordHeaders.StatedFormat.UNSTATED;
            return alone && headers.startsFile() && !headers.binary ? EMPTY_FILE : NO_TEXT;
        } else if (headers.part > 0 || headers.more > 0) {
            return PART;
        } else if (headers.eol == null && headers.line == 0 && headers.file == null) {
            return UNTAGGED;
        } else if (headers.startsFile()) {
            return headers.last ? WHOLE_FILE : FIRST_LINES;
        }
        return LATER_LINES;
    }
}
