package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * The place in UTF-16 at which other text starts, as after cmd's {@code echo >>}. It is found by a byte 0A that is no
 * UTF-16 line feed. Real characters have that byte too: all of Gurmukhi and Gujarati (U+0Axx), and some such as 上
 * (U+4E0A). So the bytes before it must also read as 8-bit text.
 *
 * @param index the start of the other text in the block
 * @param swapped whether that is UTF-16 in the other byte order, and not 8-bit text
 */
record Utf16End(int index, boolean swapped) {
    private static final int SWAPPED_LINE_FEED = 0x0A00;
    private static final int BOM = 0xFEFF;
    private static final int SWAPPED_BOM = 0xFFFE;
    /** The bytes of CRLF as a UTF-16LE unit, which is no character. */
    private static final int EIGHT_BIT_CRLF = 0x0A0D;
    /** UTF-8 of this length is taken for a join even if no line break gives it away. */
    private static final int LONG_RUN = 32;

    private static final int LONGEST_JUDGED = 1024;

    private static final int FIRST_IDEOGRAPH = 0x3400;

    /** Searches from an index at which a code unit starts. */
    static @Nullable Utf16End find(Block block, int from, Charset charset) {
        return new Search(block, from, charset.equals(UTF_16LE)).run();
    }

    private record Search(Block block, int from, boolean little) {
        @Nullable
        Utf16End run() {
            int to = block.length();
            int start = from;
            int searched = from;
            int judged = -1;
            for (int at = next(from); at < to; at = next(at + 1)) {
                int index = at - (at - from) % 2;
                int unit = unit(index);
                start = unit == '\n' ? index + 2 : afterLastLatin(start, searched, index);
                searched = Math.max(index, start);
                if (unit == SWAPPED_BOM && (startsLine(index) || (unit(index + 2) & 0xFF) == 0)) {
                    return new Utf16End(index, true);
                } else if (unit == SWAPPED_LINE_FEED && !isInsideLine(start, index)) {
                    return new Utf16End(start, true);
                } else if (unit != '\n' && block.at(at) == '\n' && !isInsideLine(start, index)) {
                    if ((start != judged && startsEightBitLines(start)) || endsEightBitLine(start, index, at)) {
                        return new Utf16End(start, false);
                    }
                    judged = start;
                }
            }
            start = afterLastLatin(start, searched, to - (to - from) % 2);
            return block.last() && readsAsUtf8(start, 8) ? new Utf16End(start, false) : null;
        }

        private int next(int at) {
            return block.indexOfEither(at, block.length(), '\n', 0xFE);
        }

        private int unit(int index) {
            return block.unitAt(index, little);
        }

        /** The index after the range's last unit below U+0100, which 8-bit text cannot give; else {@code otherwise}. */
        private int afterLastLatin(int otherwise, int rangeStart, int rangeEnd) {
            for (int index = rangeEnd - 2; index >= rangeStart; index -= 2) {
                if (unit(index) < 0x100) {
                    return index + 2;
                }
            }
            return otherwise;
        }

        private boolean startsLine(int index) {
            return index == from || unit(index - 2) == '\n' || unit(index - 2) == '\r';
        }

        /** Whether the unit is among a few that only look like breaks, in a line that goes on in the same UTF-16. */
        private boolean isInsideLine(int start, int index) {
            int end = start;
            while (end - start < LONG_RUN && (unit(end) >> 8 == '\n' || unit(end) >> 8 == '\r')) {
                end += 2;
            }
            return end > index && unit(end) > 0 && unit(end) < 0x100 && !startsLine(start);
        }

        /** Whether whole lines start here that are unlikely as UTF-16: several, or one that ends its part. */
        private boolean startsEightBitLines(int start) {
            if (!startsLine(start)) {
                return false;
            }
            int end = block.endOfEightBitText(start, start + LONGEST_JUDGED);
            int lines = 0;
            for (int at = start; at < end; at++) {
                lines += block.at(at) == '\n' ? 1 : 0;
            }
            boolean lastLines = endsPart(end) && block.at(end - 1) == '\n' && end - start >= 2;
            return (lastLines || (lines >= 2 && end - start >= LONG_RUN))
                    && Utf16Odds.isUnlikely(block, start, end, little);
        }

        /** Judges the byte 0A at {@code at}, in the unit at {@code index}. No 8-bit text is before {@code start}. */
        private boolean endsEightBitLine(int start, int index, int at) {
            if (little && unit(index) == EIGHT_BIT_CRLF) {
                return true;
            }
            boolean crlf = at > start && block.at(at - 1) == '\r';
            boolean atEnd = endsPart(at + 1);
            boolean lowByte = unit(index) >= 0 && unit(index) >> 8 != '\n';
            if (isIndic(unit(index + 2)) || (lowByte && !crlf)) {
                return readsAsUtf8(start, 4);
            }
            int end = crlf ? at - 1 : at;
            int first = end;
            int ascii = 0;
            int letters = 0;
            while (first > start && (block.at(first - 1) >= ' ' || block.at(first - 1) == '\t')) {
                int b = block.at(--first);
                ascii += b < 0x7F ? 1 : 0;
                letters += b < 0x7F && Character.isLetterOrDigit(b) ? 1 : 0;
            }
            int length = end - first;
            if (first == start && startsLine(start)) {
                boolean utf8 = length >= 4 && ascii < length && block.isUtf8(first, end);
                if (crlf ? length >= 2 || atEnd : utf8 || (ascii == length && (letters >= 2 || (atEnd && little)))) {
                    return true;
                }
            }
            return length >= 4 && letters >= 2 && ascii * 4 >= length * 3;
        }

        private boolean endsPart(int index) {
            return (block.last() && index == block.length()) || unit(index) == BOM || unit(index) == SWAPPED_BOM;
        }

        /** Whether the unit is Gurmukhi, Gujarati or Malayalam, and not two bytes of 8-bit line breaks. */
        private static boolean isIndic(int unit) {
            return (unit >> 8 == '\n' || unit >> 8 == '\r') && (unit & 0xFF) != '\n' && (unit & 0xFF) != '\r';
        }

        /**
         * Whether a line starts at the index with UTF-8 that is long or ends its part. Two such bytes make a Chinese
         * character, but often one that nobody uses.
         */
        private boolean readsAsUtf8(int start, int leastAtEnd) {
            int end = start;
            while (end - start < LONG_RUN && isEightBitText(block.at(end))) {
                end++;
            }
            boolean enough = end - start == LONG_RUN || (endsPart(end) && end - start >= leastAtEnd);
            if (!enough
                    || !startsLine(start)
                    || Utf8Counts.of(block.bytes(), start, end).malformed() > 0) {
                return false;
            }
            int rare = 0;
            for (int index = start; index + 2 <= end; index += 2) {
                rare += isRare(unit(index)) ? 1 : 0;
            }
            return rare >= 2 && rare * 8 >= end - start;
        }

        /** In UTF-16LE, a small letter and a space make an invisible operator, from U+2061 on. */
        private static boolean isRare(int unit) {
            return unit >= FIRST_IDEOGRAPH
                    ? !CommonCjkCharacters.isCommon((char) unit)
                    : unit > 0x2060 && unit < 0x2070;
        }

        private static boolean isEightBitText(int b) {
            return (b >= ' ' && b < 0xFE) || b == '\t' || b == '\n' || b == '\r';
        }
    }
}
