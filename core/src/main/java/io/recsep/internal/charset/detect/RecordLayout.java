package io.recsep.internal.charset.detect;

import java.util.List;

/**
 * What the separator rule tells detection about a file's records.
 *
 * @param separators the characters of all the separators
 * @param lastBytes the last character of each separator, where that is ASCII and not a line break
 * @param fixedLength the bytes in each record, or 0 if they vary
 */
record RecordLayout(String separators, String lastBytes, int fixedLength) {
    static final RecordLayout LINES = new RecordLayout("", "", 0);

    static RecordLayout of(List<String> separators, int fixedLength) {
        StringBuilder lastBytes = new StringBuilder();
        for (String separator : separators) {
            char last = separator.charAt(separator.length() - 1);
            if (last < 0x80 && last != '\n' && last != '\r') {
                lastBytes.append(last);
            }
        }
        return new RecordLayout(String.join("", separators), lastBytes.toString(), fixedLength);
    }

    /** The index after the line that goes on at {@code from}, or -1 if it does not end by the block's end. */
    int lineEnd(Block block, int from) {
        int to = block.length();
        long toRecordEnd = fixedLength == 0 ? Long.MAX_VALUE : fixedLength - (block.position() + from) % fixedLength;
        int limit = (int) Math.min(to - from, toRecordEnd) + from;
        int at = lastBytes.isEmpty() ? block.indexOfEither(from, limit, '\n', '\r') : from;
        while (at < limit && !endsLine(block.bytes()[at])) {
            at++;
        }
        return at < limit ? at + 1 : toRecordEnd <= to - from ? limit : -1;
    }

    /** The start of the line that holds the byte at {@code at}, but no less than {@code least}. */
    int lineStart(Block block, int least, int at) {
        long intoRecord = fixedLength == 0 ? at : (block.position() + at) % fixedLength;
        int start = at;
        while (start > least && at - start < intoRecord && !endsLine(block.bytes()[start - 1])) {
            start--;
        }
        return start;
    }

    private boolean endsLine(byte b) {
        return b == '\n' || b == '\r' || (!lastBytes.isEmpty() && lastBytes.indexOf(b) >= 0);
    }
}
