package io.recsep;

/**
 * A problem that did not stop an operation, but that the user should be shown.
 *
 * @param message one line, without the file's path
 */
public record Warning(Kind kind, String message) {
    /** What a warning is about. Later versions may add kinds. */
    public enum Kind {
        /** Another charset fits the file about as well. */
        WEAK_CHARSET_GUESS,
        /** A quote opens a cell and never closes it, so it was treated as data. */
        UNCLOSED_QUOTE,
        /** A regex matched nowhere, so its edit changed nothing. */
        NOTHING_FOUND,
        /** A splice was given both a line number and a regex, and went by the number. */
        LINE_NUMBER_WINS,
        /** The file had other hard links, which keep the old content. */
        HARD_LINK,
        /** The new file could not get the old one's owner, group, permissions or ACL, and may give fewer rights. */
        OWNER_NOT_KEPT,
        /** Under {@code fixed:N}, a line was written with another length. */
        FIXED_LENGTH_CHANGED,
        /** Text was written with U+FFFD, which is what bytes that are invalid in the charset are read as. */
        REPLACEMENT_CHARACTER,
        /** Under {@code fixed:N}, the last record has fewer bytes than the others. */
        SHORT_RECORD,
        /** The file has text in more than one charset. */
        MIXED_CHARSETS,
        /** Something that may be data was taken for text or an ending, such as a lone CR among LFs. */
        POSSIBLY_DATA,
        /** A BOM is inside the text, as where files were joined, or the charset has none to add. */
        BOM,
        /** The new charset keeps an ending that few programs know there, such as EBCDIC's NEL in UTF-8. */
        UNUSUAL_ENDING
    }
}
