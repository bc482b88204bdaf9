package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.SwarSearch;
import io.recsep.internal.charset.UnwritableTextException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Finds the first occurrence of any separator in a list. Where several start at one index, the longest wins. */
final class ListFinder extends EndingFinder {
    static final int ABSENT = 0;
    static final int UNDECIDED = -1;

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Needle(Separator separator, byte[] bytes) {}

    private final Needle[] needles;
    private final int unitMask;
    private final int lowByte;
    private final boolean checkBoundaries;

    // The search looks for a key, the low byte of a separator's first code unit, and then compares the rest.
    private final boolean[] keys = new boolean[256];
    private final boolean fewKeys;
    private final byte firstKey;
    private final byte secondKey;

    /** True for the fast path: LF and CRLF are in the list as ASCII bytes, with at most CR and CRCRLF besides. */
    final boolean plainBreaks;

    ListFinder(List<Separator> separators, Encoding encoding) {
        this.needles = needles(separators, encoding);
        this.unitMask = encoding.unit() - 1;
        this.lowByte = encoding.lowByte();
        List<Byte> distinct = new ArrayList<>();
        boolean controlsOnly = true;
        for (Needle needle : needles) {
            byte key = needle.bytes[lowByte];
            controlsOnly &= needle.separator.text().charAt(0) < ' ' || (encoding.isEbcdic() && key == 0x15);
            if (!keys[key & 0xff]) {
                keys[key & 0xff] = true;
                distinct.add(key);
            }
        }
        checkBoundaries = !encoding.selfSynchronizing() && !controlsOnly;
        fewKeys = distinct.size() == 1 || distinct.size() == 2;
        firstKey = fewKeys ? distinct.get(0) : 0;
        secondKey = fewKeys ? distinct.get(distinct.size() - 1) : 0;
        plainBreaks = unitMask == 0
                && !encoding.isEbcdic()
                && fewKeys
                && separators.containsAll(List.of(Separator.LF, Separator.CRLF))
                && COMMON.containsAll(separators);
    }

    @Override
    int find(ScanWindow window, int from, int stop) {
        if (plainBreaks) {
            byte[] bytes = window.bytes;
            int at = SwarSearch.indexOfBreak(bytes, from, stop);
            if (at < stop && bytes[at] == '\n') {
                return found(at, Separator.LF, 1);
            } else if (at < stop && at + 1 < window.limit && bytes[at + 1] == '\n') {
                return found(at, Separator.CRLF, 2);
            }
            return search(window, at, stop);
        }
        return search(window, from, stop);
    }

    /** Returns the length of the separator at this index, {@link #ABSENT}, or {@link #UNDECIDED} until more is read. */
    int matchAt(ScanWindow window, int at) {
        int available = window.limit - at;
        for (Needle needle : needles) {
            int compared = Math.min(needle.bytes.length, available);
            int same = 0;
            while (same < compared && window.bytes[at + same] == needle.bytes[same]) {
                same++;
            }
            if (same == needle.bytes.length) {
                separator = needle.separator;
                length = same;
                return same;
            } else if (same == available && !window.endIsFinal()) {
                return UNDECIDED;
            }
        }
        return ABSENT;
    }

    /** The bytes in the longest separator, or 0 if the charset has none of them. */
    int longest() {
        return needles.length == 0 ? 0 : needles[0].bytes.length;
    }

    private int search(ScanWindow window, int from, int stop) {
        int keyStop = Math.min(stop + lowByte, window.limit);
        for (int key = nextKey(window.bytes, from + lowByte, keyStop);
                key < keyStop;
                key = nextKey(window.bytes, key + 1, keyStop)) {
            int at = key - lowByte;
            int match = ((at - window.start) & unitMask) == 0 ? matchAt(window, at) : ABSENT;
            if (match != ABSENT && (!checkBoundaries || window.startsCharacter(at))) {
                return match == UNDECIDED ? ~at : at;
            }
        }
        int endOfWholeUnits = window.limit - ((window.limit - window.start) & unitMask);
        return ~Math.max(from, window.complete ? stop : Math.min(stop, endOfWholeUnits));
    }

    private int nextKey(byte[] bytes, int from, int to) {
        if (fewKeys) {
            return SwarSearch.indexOfEither(bytes, from, to, firstKey, secondKey);
        }
        int at = from;
        while (at < to && !keys[bytes[at] & 0xff]) {
            at++;
        }
        return at;
    }

    private int found(int at, Separator ending, int bytes) {
        separator = ending;
        length = bytes;
        return at;
    }

    private static Needle[] needles(List<Separator> separators, Encoding encoding) {
        List<Needle> needles = new ArrayList<>();
        for (Separator separator : separators) {
            try {
                needles.add(new Needle(separator, EndingBytes.bytes(separator, encoding)));
            } catch (UnwritableTextException e) {
                // A separator that the charset lacks is in no file of that charset.
            }
        }
        needles.sort(Comparator.comparingInt(needle -> -needle.bytes.length));
        return needles.toArray(Needle[]::new);
    }
}
