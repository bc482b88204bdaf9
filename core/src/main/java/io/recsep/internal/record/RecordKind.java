package io.recsep.internal.record;

/**
 * How much of its file a record holds. A record is often not exactly one line, so code that edits or tests records
 * switches over this enum without a default, and the compiler makes it handle every case.
 */
public enum RecordKind {
    /** A marker, a chunk of a binary file, or the source's housekeeping. */
    NO_TEXT,
    /** The end marker of a file that has no other record. */
    EMPTY_FILE,
    /** All of a file. */
    WHOLE_FILE,
    /** A line or a block at the start of a file. A transform may have added lines to it, or dropped them all. */
    FIRST_LINES,
    /** A line or a block anywhere else. What came before it is not known. */
    LATER_LINES,
    /** Some of a line that is too long for a message, or that was sent before it was finished. */
    PART,
    /** Another producer's value, of any number of lines. */
    UNTAGGED;

    public static RecordKind of(RecordHeaders headers) {
        if (!headers.holdsText()) {
            // Only a file's first record has recsep.value, so a marker that has it is the file's only record.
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
