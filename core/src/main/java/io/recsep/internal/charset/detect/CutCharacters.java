package io.recsep.internal.charset.detect;

/** Recognises UTF-8 whose characters were cut apart, as by a limit on a column's bytes, by fold or by split. */
final class CutCharacters {
    /** The lead bytes from here on start East Asian characters, and are common last letters in windows-1252. */
    private static final int FIRST_ASIAN_LEAD = 0xE3;

    private CutCharacters() {}

    /**
     * Whether all that is invalid in the lines looks like such characters.
     *
     * @param afterCut whether the lines may start with the rest of a character
     * @param validBytes some of the file's valid UTF-8, decoded as ISO-8859-1
     */
    static boolean explain(byte[] lines, boolean afterCut, String validBytes) {
        int at = afterCut ? skipRest(lines, 0) : 0;
        while (at < lines.length) {
            int lead = lines[at] & 0xFF;
            int length = lead < 0x80 ? 1 : Utf8Counts.lengthOf(lead);
            int end = Utf8Counts.prefixEnd(lines, at, lines.length);
            if (end - at != length) {
                boolean endsWord = end == lines.length || (lines[end] >= 0 && !Utf8Counts.isAsciiLetter(lines[end]));
                boolean usedElsewhere = lead < FIRST_ASIAN_LEAD && validBytes.indexOf(lead) >= 0;
                if (length == 0 || !endsWord || !(usedElsewhere || looksCut(lines, at, end))) {
                    return false;
                }
                end = skipRest(lines, skipBreaks(lines, end));
            }
            at = end;
        }
        return true;
    }

    /** A lone lead byte is also a letter in windows-1252, but seldom one that stands in these places. */
    private static boolean looksCut(byte[] lines, int start, int end) {
        int before = start == 0 ? ' ' : lines[start - 1];
        boolean capitalAfterSmall = before >= 'a' && before <= 'z' && (lines[start] & 0xFF) < 0xDF;
        boolean endsLine = end == lines.length || skipBreaks(lines, end) > end;
        return Utf8Counts.looksTruncated(lines, start, end)
                || before < 0
                || capitalAfterSmall
                || (endsLine && !Utf8Counts.isAsciiLetter(before));
    }

    private static int skipBreaks(byte[] lines, int from) {
        int at = from;
        while (at < lines.length && (lines[at] == '\n' || lines[at] == '\r')) {
            at++;
        }
        return at;
    }

    private static int skipRest(byte[] lines, int from) {
        int at = from;
        while (at < Math.min(from + 3, lines.length) && (lines[at] & 0xC0) == 0x80) {
            at++;
        }
        return at;
    }
}
