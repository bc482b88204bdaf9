package io.recsep.internal.charset.detect;

import java.util.EnumMap;
import java.util.Map;

/**
 * Searches one file quickly for hints of a {@link Join}: code units that text in another {@link Reading} would leave.
 * Judging a hint is slow, so what a file is full of must not be one.
 */
final class JoinHints {
    /** After so many hints of one kind that were no join, the file is known to have their like. */
    private static final int USUAL = 8;

    private static final int SWAPPED_BOM = 0xFFFE;
    /** The high byte of the first alphabet after Latin. */
    private static final int GREEK_BYTE = 3;
    /** So many of a file's last bytes are searched for signs of wide text. */
    private static final int TAIL_BYTES = 64;
    /** So many bytes before a usual NUL are searched for a BOM. */
    private static final int BOM_REACH = 32;

    private enum NulPlace {
        BEFORE_ENDING,
        INSIDE_ENDING,
        AFTER_ENDING,
        IN_LINE
    }

    /** The reading that the file starts in. */
    final Reading own;

    private final Map<NulPlace, Integer> judgedNuls = new EnumMap<>(NulPlace.class);

    /** How often each {@link #sharedByte} has been judged. */
    private final int[] judgedShared = new int[ControlCharacters.ESC];

    JoinHints(Reading own) {
        this.own = own;
    }

    JoinHints copy() {
        JoinHints copy = new JoinHints(own);
        copy.judgedNuls.putAll(judgedNuls);
        System.arraycopy(judgedShared, 0, copy.judgedShared, 0, judgedShared.length);
        return copy;
    }

    /** The index of the first hint, or the block's length. A unit starts at {@code from}. */
    int first(Block block, int from) {
        int to = block.length();
        int hint = switch (own.unit) {
            case 1 -> inEightBitText(block, from);
            case 2 -> inUtf16(block, from);
            default -> inUtf32(block, from);
        };
        // A short last line may have no such unit.
        int last = to - 1 - Math.floorMod(to - 1 - from, own.unit);
        boolean isEnd = hint == to && block.last() && last >= from;
        return isEnd && (own.isWide() ? !new Utf16Hints(block, own).isAscii(last) : hasOddTail(block)) ? last : hint;
    }

    /** Counts a hint as judged, and returns the index of the next one or the block's length. */
    int after(Block block, int hint) {
        if (own.unit == 1 || own.unitAt(block, hint) == '\n') {
            judgedNuls.merge(own.unit == 1 ? placeOf(block, hint) : NulPlace.BEFORE_ENDING, 1, Integer::sum);
        }
        if (own.unit == 1) {
            judgedShared[sharedByte(block, hint)]++;
        }
        return first(block, hint + own.unit);
    }

    private boolean isUsual(NulPlace place) {
        return judgedNuls.getOrDefault(place, 0) >= USUAL;
    }

    private static NulPlace placeOf(Block block, int nul) {
        if (block.at(nul - 1) == '\n') {
            return NulPlace.AFTER_ENDING;
        } else if (block.at(nul - 1) == '\r') {
            return NulPlace.INSIDE_ENDING;
        }
        return block.at(nul + 1) == '\n' ? NulPlace.BEFORE_ENDING : NulPlace.IN_LINE;
    }

    /** The first run of NULs that is a hint. */
    private int inEightBitText(Block block, int from) {
        int to = block.length();
        int at = block.indexOfEither(from, to, 0, 0);
        while (at < to) {
            int next = at + 1;
            while (block.at(next) == 0) {
                next++;
            }
            if (block.at(at - 1) != 0 && isHint(block, at, next)) {
                return at;
            }
            at = block.indexOfEither(next, to, 0, 0);
        }
        return to;
    }

    /** Whether a run of NULs may belong to wide text. A table's cell, or a NUL that is usual, needs a further sign. */
    private boolean isHint(Block block, int from, int to) {
        int shared = sharedByte(block, from);
        if (shared != 0 && judgedShared[shared] < USUAL) {
            return true;
        } else if (NulCells.isCell(block.at(from - 1), block.at(from + 1))) {
            return block.at(from - 1) == '\n' && block.at(from + 1) == '\n' && !isUsual(NulPlace.AFTER_ENDING);
        }
        boolean nextHasOne = to - from <= 3 && block.at(to + 1) == 0;
        int fe = block.indexOfEither(Math.max(0, from - BOM_REACH), from, 0xFE, 0xFE);
        boolean followsBom = fe < from && (block.isUtf16Bom(fe) || block.isUtf16Bom(fe - 1));
        return nextHasOne || followsBom || !isUsual(placeOf(block, from)) || Join.ofOneLine(block, own, from) != null;
    }

    /**
     * In UTF-16 the letters of an alphabet share one of their bytes, a control. Returns that of two such letters right
     * before the character that has this NUL, or else 0. Cells of one character look so too, with a tab.
     */
    private static int sharedByte(Block block, int nul) {
        int b = block.at(nul - 2);
        boolean isShared = b >= GREEK_BYTE && b < ControlCharacters.ESC && b == block.at(nul - 4);
        return isShared && block.at(nul - 3) != b && block.at(nul - 3) != 0 ? b : 0;
    }

    /** A swapped BOM, the line feed of UTF-32, or a byte 0A that may end a line of other text. */
    private int inUtf16(Block block, int from) {
        Utf16Hints units = new Utf16Hints(block, own);
        int to = block.length();
        int found = block.indexOfEither(from, to, '\n', 0xFE);
        while (found < to) {
            int at = found - ((found - from) & 1);
            int unit = own.unitAt(block, at);
            if (unit == '\n' ? endsUtf32Line(block, at) : unit == SWAPPED_BOM || units.endsOtherLine(at)) {
                return at;
            }
            found = at + 2 < to ? block.indexOfEither(at + 2, to, '\n', 0xFE) : to;
        }
        return to;
    }

    /** Read as UTF-16, UTF-32 has a NUL between any two characters. So has a table in which NULs are cells. */
    private boolean endsUtf32Line(Block block, int lineFeed) {
        return own.unitAt(block, lineFeed - 2) == 0
                && (!isUsual(NulPlace.BEFORE_ENDING)
                        || (own.unitAt(block, lineFeed - 6) == 0
                                && !NulCells.isCell(own.unitAt(block, lineFeed - 4), '\n')));
    }

    /** A unit beyond the planes that are in use, which are 0 to 3. */
    private int inUtf32(Block block, int from) {
        byte[] bytes = block.bytes();
        int high = own == Reading.UTF_32LE ? 3 : 0;
        int plane = own == Reading.UTF_32LE ? 2 : 1;
        for (int at = from; at + 4 <= block.length(); at += 4) {
            if ((bytes[at + high] | (bytes[at + plane] & ~3)) != 0) {
                return at;
            }
        }
        return block.length();
    }

    /** Whether the last bytes have a NUL, a BOM of UTF-16, or a control in every second byte as its alphabets have. */
    static boolean hasOddTail(Block block) {
        for (int at = Math.max(0, block.length() - TAIL_BYTES); at < block.length(); at++) {
            int b = block.at(at);
            boolean repeats = b == block.at(at + 2) && b == block.at(at + 4) && b != block.at(at + 1);
            if (b == 0 || block.isUtf16Bom(at) || (repeats && ControlCharacters.isStray(b))) {
                return true;
            }
        }
        return false;
    }
}
