package io.recsep.internal.charset.detect;

/**
 * Searches one file quickly for hints of a {@link Join}: code units that text in another {@link Reading} would leave.
 * A hint is <em>weak</em> if some ordinary files are full of its like, as a log may have a NUL in every line. Judging a
 * hint is slow, so weak ones are passed over once a few hints have been judged.
 */
final class JoinHints {
    private static final int MOST_WEAK_HINTS = 16;
    private static final int SWAPPED_BOM = 0xFFFE;
    private static final int SWAPPED_LINE_FEED = 0x0A00;
    /** So many of a file's last bytes are searched for signs of wide text. */
    private static final int TAIL_BYTES = 64;
    /** UTF-16 in any language nearly always has an ASCII character, such as a line feed, within so many bytes. */
    private static final int ASCII_REACH = 512;

    /** The reading that the file starts in. */
    final Reading own;

    private long judged;

    JoinHints(Reading own) {
        this.own = own;
    }

    JoinHints copy() {
        JoinHints copy = new JoinHints(own);
        copy.judged = judged;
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
        return isEnd && (own.isWide() ? !isOwnAscii(block, last) : hasOddTail(block)) ? last : hint;
    }

    /** Counts a hint as judged, and returns the index of the next one or the block's length. */
    int after(Block block, int hint) {
        judged++;
        return first(block, hint + own.unit);
    }

    private boolean takesWeak() {
        return judged < MOST_WEAK_HINTS;
    }

    /** A NUL that is no table's cell, or the first of a run. It is weak unless the next wide character has one too. */
    private int inEightBitText(Block block, int from) {
        int to = block.length();
        int at = block.indexOfEither(from, to, 0, 0);
        while (at < to) {
            int next = at + 1;
            while (block.at(next) == 0) {
                next++;
            }
            boolean isStrong = next - at <= 3 && block.at(next + 1) == 0;
            boolean isFirst = block.at(at - 1) != 0;
            if (isFirst && (isStrong || takesWeak()) && !NulCells.isCell(block.at(at - 1), block.at(at + 1))) {
                return at;
            }
            at = block.indexOfEither(next, to, 0, 0);
        }
        return to;
    }

    /** A swapped BOM, the line feed of UTF-32, or a byte 0A that may end a line of other text. */
    private int inUtf16(Block block, int from) {
        int to = block.length();
        int found = block.indexOfEither(from, to, '\n', 0xFE);
        while (found < to) {
            int at = found - ((found - from) & 1);
            int unit = own.unitAt(block, at);
            if (unit == '\n' ? endsUtf32Line(block, at) : unit == SWAPPED_BOM || endsOtherLine(block, at, unit)) {
                return at;
            }
            found = at + 2 < to ? block.indexOfEither(at + 2, to, '\n', 0xFE) : to;
        }
        return to;
    }

    /** Read as UTF-16, UTF-32 has a NUL between any two characters. So has a table in which NULs are cells. */
    private boolean endsUtf32Line(Block block, int lineFeed) {
        return own.unitAt(block, lineFeed - 2) == 0
                && (takesWeak()
                        || (own.unitAt(block, lineFeed - 6) == 0
                                && !NulCells.isCell(own.unitAt(block, lineFeed - 4), '\n')));
    }

    private boolean endsOtherLine(Block block, int at, int unit) {
        int lineFeed = block.at(at + 1) == '\n' ? at + 1 : at;
        if (block.at(lineFeed) != '\n' || fitsIn(unit, own.unitAt(block, at - 2), own.unitAt(block, at + 2))) {
            return false;
        } else if (unit == SWAPPED_LINE_FEED || block.at(lineFeed - 1) == '\r') {
            return true;
        }
        for (int later = at + 2; later < at + ASCII_REACH; later += 2) {
            if (isOwnAscii(block, later)) {
                // The UTF-16 goes on in step, so any other text must have ended with the last byte of a unit.
                // That is a weak hint in UTF-16BE, where one in 256 characters of any kind ends in 0A.
                return lineFeed == at + 1 && (own == Reading.UTF_16LE || takesWeak());
            }
        }
        return true;
    }

    /** Real characters have the byte 0A too: all of Gurmukhi and Gujarati (U+0Axx), and some such as 上 and 😊. */
    private static boolean fitsIn(int unit, int before, int after) {
        if (CharacterCosts.isInAlphabet(unit)) {
            boolean inWord = before >> 7 == unit >> 7 || after >> 7 == unit >> 7;
            boolean inLine = (before >= ' ' && before < 0x7F) || after == ' ';
            return Character.isDefined(unit) && (inWord || inLine);
        }
        return Character.isSurrogatePair((char) before, (char) unit)
                || (CommonCjkCharacters.isCommon((char) unit)
                        && (before < 0x80 || CommonCjkCharacters.isCommon((char) before)));
    }

    /** Other text seldom gives a wide unit that is ASCII. UTF-32 does, but after a NUL. */
    private boolean isOwnAscii(Block block, int at) {
        int unit = own.unitAt(block, at);
        return unit > 0 && unit < 0x80 && own.unitAt(block, at - own.unit) != 0;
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
