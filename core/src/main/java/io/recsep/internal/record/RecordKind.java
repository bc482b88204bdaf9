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

    public static RecordKind of(RecordHeaders tags) {
        if (!tags.holdsText()) {
            // Only a file's first record says what its values are.
            boolean alone =
                    tags.marker == RecordHeaders.Marker.END && tags.valueFormat != RecordHeaders.StatedFormat.UNSTATED;
            return alone && tags.startsFile() && !tags.binary ? EMPTY_FILE : NO_TEXT;
        } else if (tags.part > 0 || tags.more > 0) {
            return PART;
        } else if (tags.eol == null && tags.line == 0 && tags.file == null) {
            return UNTAGGED;
        } else if (tags.startsFile()) {
            return tags.last ? WHOLE_FILE : FIRST_LINES;
        }
        return LATER_LINES;
    }
}
