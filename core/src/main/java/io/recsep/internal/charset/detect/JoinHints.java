package io.recsep.internal.charset.detect;

/** Searches quickly for code units that text in another {@link Reading} would leave, and ordinary text seldom has. */
final class JoinHints {
    private static final int SWAPPED_BOM = 0xFFFE;
    /** So many of a file's last bytes are searched for signs of wide text. */
    private static final int TAIL_BYTES = 64;

    private JoinHints() {}

    /** The index of the next such unit, or the block's length. A unit starts at {@code from}. */
    static int next(Block block, int from, Reading own) {
        int to = block.length();
        int hint = switch (own.unit) {
            case 1 -> inEightBitText(block, from);
            case 2 -> inUtf16(block, from, own);
            default -> inUtf32(block, from, own);
        };
        // A short last line may have no such unit.
        int last = to - 1 - Math.floorMod(to - 1 - from, own.unit);
        boolean isEnd = hint == to && block.last() && last >= from;
        return isEnd && (own.isWide() ? own.unitAt(block, last) != '\n' : hasOddTail(block)) ? last : hint;
    }

    /** A NUL, unless it is a table's cell or inside a run. */
    private static int inEightBitText(Block block, int from) {
        int to = block.length();
        int at = block.indexOfEither(from, to, 0, 0);
        while (at < to && (block.at(at - 1) == 0 || NulCells.isCell(block.at(at - 1), block.at(at + 1)))) {
            do {
                at++;
            } while (block.at(at) == 0);
            at = block.indexOfEither(at, to, 0, 0);
        }
        return at;
    }

    /** A swapped BOM, the line feed of UTF-32, or a byte 0A that is in no line feed and in no word. */
    private static int inUtf16(Block block, int from, Reading own) {
        int to = block.length();
        for (int at = from; at < to; at += 2) {
            int found = block.indexOfEither(at, to, '\n', 0xFE);
            at = found - (found - at) % 2;
            int unit = own.unitAt(block, at);
            if (found < to && isHint(unit, own.unitAt(block, at - 2), own.unitAt(block, at + 2))) {
                return at;
            }
        }
        return to;
    }

    /** Real characters have the byte 0A too: all of Gurmukhi and Gujarati (U+0Axx), and some such as 上 (U+4E0A). */
    private static boolean isHint(int unit, int before, int after) {
        if (unit == '\n') {
            return before == 0 || after == 0;
        } else if (unit >> 8 != '\n' && (unit & 0xFF) != '\n') {
            return unit == SWAPPED_BOM;
        } else if (CharacterCosts.isInAlphabet(unit)) {
            boolean inWord = before >> 7 == unit >> 7 || after >> 7 == unit >> 7;
            boolean inLine = (before >= ' ' && before < 0x7F) || after == ' ';
            return !Character.isDefined(unit) || !(inWord || inLine);
        }
        return !CommonCjkCharacters.isCommon((char) unit)
                || (before >= 0x80 && !CommonCjkCharacters.isCommon((char) before));
    }

    /** A unit beyond the planes that are in use. */
    private static int inUtf32(Block block, int from, Reading own) {
        int at = from;
        while (at < block.length() && own.unitAt(block, at) < 0x30000) {
            at += 4;
        }
        return Math.min(at, block.length());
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
