package io.recsep.internal.lines;

import io.recsep.internal.charset.Encoding;
import java.util.Map;
import java.util.TreeMap;

/**
 * Tells where characters start in a charset that can only be read forwards, such as Shift_JIS or ISO-2022. It remembers
 * places that it has passed, so that a piece with many quotes or escapes is not read from its start for each.
 */
final class CharacterStarts {
    /** A place is remembered if it is this many bytes past the one before. */
    private static final int SPACING = 32;

    private static final byte[] ANY_BYTE = {'a'};

    /** Places between characters, as offsets in the piece, each with the encoding in its shift state there. */
    private final TreeMap<Integer, Encoding> known = new TreeMap<>();

    private long piecePosition = -1;

    /** False if the byte at this index of the window's piece is inside a character or a shifted run. */
    boolean includes(ScanWindow window, int at) {
        if (piecePosition != window.base + window.start) {
            piecePosition = window.base + window.start;
            known.clear();
        }
        Map.Entry<Integer, Encoding> nearest = known.floorEntry(at - window.start);
        int from = window.start + (nearest == null ? 0 : nearest.getKey());
        Encoding encoding = nearest == null ? window.encoding.inShift(window.shift) : nearest.getValue();
        if (at == from) {
            boolean inRun = encoding.shift() != 0 && encoding.boundary(ANY_BYTE, 0, 1) == 0;
            return !inRun;
        }
        int end = encoding.boundary(window.bytes, from, at);
        if (at - from > SPACING) {
            Encoding atEnd = encoding.after(window.bytes, from, end - from);
            int place = end < at && encoding.hasShifts() ? atEnd.partEnd(window.bytes, end, at) : end;
            known.put(place - window.start, atEnd.after(window.bytes, end, place - end));
        }
        return end == at;
    }
}
