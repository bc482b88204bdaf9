package io.recsep.internal.record;

import io.recsep.internal.charset.SwarSearch;

/** Tells whether a record fits a Kafka message, even if the JSON converter escapes it. */
public final class MessageSize {
    public static final int MAX_MESSAGE = 1024 * 1024;

    private static final int LARGEST_PART = 128 * 1024;
    private static final int SMALLEST_PART = 64;

    /** An upper bound on what one byte costs: 6 bytes as a JSON escape, plus 4/3 as base64 in {@code recsep.raw}. */
    private static final double MAX_EXPANSION = 7.5;

    /** For the batch's and the record's framing, the converter's envelopes and the small headers. */
    private static final int OVERHEAD = 1024;

    /** For the headers that only a file's first record has, each in the JSON converter's envelope. */
    private static final int FIRST_HEADERS = 512;

    private static final int ENCODING_HEADER = 128;
    private static final int SPLIT_HEADER = 96;
    private static final int POSITION_HEADERS = 256;

    private final long room;
    private final int alwaysFits;

    /** Checks against a message of {@code maxBytes}, of which {@code headroom} must stay free. */
    public MessageSize(String key, int maxBytes, int headroom) {
        room = maxBytes - OVERHEAD - escapedLength(key) - headroom;
        alwaysFits = (int) Math.max(SMALLEST_PART, Math.min(LARGEST_PART, (room - FIRST_HEADERS) / MAX_EXPANSION));
    }

    /** The bytes to leave free for this {@code recsep.split}, which the parts of a long line have too. */
    static int roomFor(String splitHeader) {
        return splitHeader.isEmpty() ? 0 : SPLIT_HEADER + splitHeader.length();
    }

    /** A length that fits whatever the bytes are. A long line is split into parts of this size. */
    int alwaysFits() {
        return alwaysFits;
    }

    /** The bytes are those that the record was made from. */
    public boolean fits(LineRecord record, byte[] bytes, int offset, int length) {
        RecordHeaders headers = record.headers();
        if (length <= alwaysFits && !headers.isTransformed()) {
            return true;
        }
        String edits = headers.edits.isEmpty() ? "" : EditHeader.format(headers.edits);
        long left = room - edits.length();
        long leftForValue = left - headersSize(headers, length);
        boolean fitsAtWorst = record.value() instanceof String
                && headers.encoding.isUtf8()
                && 3L * (length + SwarSearch.countControls(bytes, offset, offset + length)) <= leftForValue;
        return fitsAtWorst || sizeOf(record, length) <= left;
    }

    /** The message bytes needed by a record whose text has this length, apart from its key and its edit headers. */
    public static long sizeOf(LineRecord record, int length) {
        return headersSize(record.headers(), length)
                + (record.value() instanceof String text ? escapedLength(text) : base64Length(length));
    }

    private static long headersSize(RecordHeaders headers, int length) {
        return (headers.size < 0 ? 0 : FIRST_HEADERS)
                + (headers.layout == null ? 0 : headers.layout.toString().length())
                + (headers.plainCharset == null ? 0 : ENCODING_HEADER)
                + (headers.to == 0 ? 0 : POSITION_HEADERS)
                + (headers.raw == null ? 0 : base64Length(length))
                + (headers.eol == null ? 0 : headers.eol.tag().length())
                + 2L * headers.rule.format().length();
    }

    private static long base64Length(int length) {
        return (length + 2L) / 3 * 4;
    }

    private static long escapedLength(String text) {
        long length = 0;
        for (int at = 0; at < text.length(); at++) {
            char next = text.charAt(at);
            if (next >= 0x80) {
                length += next < 0x800 ? 2 : Character.isSurrogate(next) ? 6 : 3;
            } else if (next >= ' ') {
                length += next == '"' || next == '\\' ? 2 : 1;
            } else {
                length += "\b\t\n\f\r".indexOf(next) >= 0 ? 2 : 6;
            }
        }
        return length;
    }
}
