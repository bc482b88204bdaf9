package io.recsep.internal.edit;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.SwarSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A piece's text, cut into short segments that are decoded when they are read. So a long line is not held a second time
 * as a string, and a character's bytes are found without decoding from far back. It is valid as long as the piece is.
 */
final class SegmentedText implements CharSequence {
    static final int SEGMENT_BYTES = 512;
    private static final int CACHED_SEGMENTS = 251;

    private final Piece piece;
    private final List<Encoding> encodings = new ArrayList<>();

    // Where each segment starts in the piece's array and in the text. One more entry says where the last ends.
    private int[] byteStarts = new int[16];
    private int[] textStarts = new int[16];

    private record Segment(int number, int start, String text) {}

    private final @Nullable Segment[] cache = new Segment[CACHED_SEGMENTS];
    private String latest = "";
    private int latestStart;

    // The last place that was looked up. Matches come in order, so the next is usually close behind it.
    private int knownIndex;
    private int knownByte;

    SegmentedText(Piece piece, Encoding encoding) {
        this.piece = piece;
        int end = piece.offset + piece.length;
        byteStarts[0] = piece.offset;
        for (int from = piece.offset, to; from < end; from = to) {
            // In a record of several lines, each line may have its own charset.
            to = encoding.isMixed() ? Math.min(end, SwarSearch.indexOfBreak(piece.bytes, from, end) + 1) : end;
            addSegments(from, to, encoding.isMixed() ? encoding.ofLine(piece.bytes, from, to - from, 0) : encoding);
        }
    }

    /** The offset, within the piece, of the first byte of the character at this index. Not for UTF-16. */
    int offsetOf(int index) {
        int number = segmentAt(index);
        Encoding encoding = encodings.get(number);
        boolean goesOn = knownIndex > textStarts[number] && knownIndex <= index && !encoding.variesByLine();
        int start = goesOn ? knownIndex : textStarts[number];
        int from = goesOn ? knownByte : byteStarts[number];
        if (start < index) {
            from += encoding.unit() == 4
                    ? 4 * Character.codePointCount(this, start, index)
                    : encoding.byteLength(piece.bytes, from, byteStarts[number + 1], index - start);
        }
        // Some charsets give two chars for one code, and only a place between codes can be decoded from.
        knownIndex = encoding.selfSynchronizing() && !Character.isLowSurrogate(charAt(index)) ? index : 0;
        knownByte = from;
        return from - piece.offset;
    }

    /** The encoding at the start of the segment that holds this index. */
    Encoding encodingNear(int index) {
        return encodings.get(segmentAt(index));
    }

    /** The encoding in the shift state before the character at this index, which starts at this offset. */
    Encoding encodingAt(int index, int offset) {
        int number = segmentAt(index);
        return encodings.get(number).after(piece.bytes, byteStarts[number], piece.offset + offset - byteStarts[number]);
    }

    @Override
    public int length() {
        return textStarts[encodings.size()];
    }

    @Override
    public char charAt(int index) {
        if (index < latestStart || index - latestStart >= latest.length()) {
            load(segmentAt(Objects.checkIndex(index, length())));
        }
        return latest.charAt(index - latestStart);
    }

    @Override
    public String subSequence(int start, int end) {
        return new StringBuilder(end - start).append(this, start, end).toString();
    }

    @Override
    public String toString() {
        return subSequence(0, length());
    }

    private void addSegments(int start, int end, Encoding atStart) {
        Encoding encoding = atStart;
        for (int from = start; from < end; ) {
            boolean whole = encoding.isMixed() || end - from <= SEGMENT_BYTES;
            int cut = whole ? end : encoding.partEnd(piece.bytes, from, from + SEGMENT_BYTES);
            int to = cut > from ? cut : end;
            int number = encodings.size();
            if (number + 1 == byteStarts.length) {
                byteStarts = Arrays.copyOf(byteStarts, 2 * byteStarts.length);
                textStarts = Arrays.copyOf(textStarts, byteStarts.length);
            }
            encodings.add(encoding);
            byteStarts[number + 1] = to;
            textStarts[number + 1] = textStarts[number] + decode(number).length();
            encoding = encoding.after(piece.bytes, from, to - from);
            from = to;
        }
    }

    /** The last segment that starts at or before this index. Segments of nothing but shift sequences are empty. */
    private int segmentAt(int index) {
        int found = Arrays.binarySearch(textStarts, 0, encodings.size(), index);
        int number = found >= 0 ? found : -found - 2;
        while (number + 1 < encodings.size() && textStarts[number + 1] == index) {
            number++;
        }
        return number;
    }

    private void load(int number) {
        Segment segment = cache[number % CACHED_SEGMENTS];
        if (segment == null || segment.number != number) {
            segment = new Segment(number, textStarts[number], decode(number));
            cache[number % CACHED_SEGMENTS] = segment;
        }
        latest = segment.text;
        latestStart = segment.start;
    }

    private String decode(int number) {
        return encodings
                .get(number)
                .decode(piece.bytes, byteStarts[number], byteStarts[number + 1] - byteStarts[number]);
    }
}
