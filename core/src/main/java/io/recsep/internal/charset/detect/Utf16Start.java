package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The place in 8-bit text at which UTF-16 starts, as after Windows PowerShell's {@code >>}. It is found by the NULs in
 * its ASCII characters. NULs that are cells, that end strings, or that a crash has left in a run do not fit.
 *
 * @param index the start in the block, of the BOM if there is one
 */
record Utf16Start(int index, Charset charset) {
    private static final int LONGEST_FIRST_LINE = 1024;
    /** So many letters and digits, each between two NULs, are UTF-16 even without a line break. */
    private static final int ENOUGH_LETTERS = 6;
    /** A shorter line without ASCII in it could be anything. */
    private static final int LEAST_LINE_BYTES = 10;

    /** Searches from an index at which 8-bit text is known to go on. */
    static @Nullable Utf16Start find(Block block, int from) {
        int to = block.length();
        int searched = from;
        int first = block.indexOfEither(from, to, 0, 0);
        while (first < to) {
            Utf16Start atBom = lineWithBom(block, Math.max(searched, first - LONGEST_FIRST_LINE), first);
            if (atBom != null) {
                return atBom;
            }
            int last = first;
            while (block.at(last + 2) == 0 && isCharacter(block.at(last + 1))) {
                last += 2;
            }
            Utf16Start start = last > first && spellsText(block, first, last)
                    ? startBefore(block, from, first, last)
                    : ofShortLine(block, from, first, last);
            if (start != null) {
                return start;
            }
            do {
                last++;
            } while (block.at(last) == 0);
            searched = last;
            first = block.indexOfEither(last, to, 0, 0);
        }
        return null;
    }

    /** Judges the characters around the NULs at {@code first}, {@code last} and every second index between. */
    private static boolean spellsText(Block block, int first, int last) {
        int letters = 0;
        for (int nul = first; nul <= last; nul += 2) {
            letters += nul < last && Character.isLetterOrDigit(block.at(nul + 1)) ? 1 : 0;
            if (block.at(nul + 1) == '\n' && (letters > 0 || block.at(nul - 1) == '\r')) {
                return true;
            }
        }
        return letters >= ENOUGH_LETTERS;
    }

    /** Too few NULs need other evidence: a BOM at the line's start, or a whole line in a non-Latin script. */
    private static @Nullable Utf16Start ofShortLine(Block block, int from, int first, int last) {
        boolean lineFeed = block.at(first - 1) == '\n' || block.at(first + 1) == '\n';
        boolean afterBom = block.isUtf16Bom(first - 3) || block.isUtf16Bom(first - 2);
        if ((!lineFeed && !afterBom) || block.at(first + 1) == 0) {
            return null;
        }
        Utf16Start start = startBefore(block, from, first, last);
        if (block.isUtf16Bom(start.index)) {
            return start.index == from || block.at(start.index - 1) == '\n' ? start : null;
        }
        boolean little = start.charset.equals(UTF_16LE);
        int end = little ? first + 1 : first + 2;
        if (end - start.index < LEAST_LINE_BYTES || block.at(little ? first - 1 : first + 1) != '\n') {
            return null;
        }
        byte[] line = Arrays.copyOfRange(block.bytes(), start.index, end);
        boolean wide =
                !Utf8Counts.of(line).wellFormed() && start.charset.equals(WideUnicodeDetector.detect(line, false));
        return wide ? start : null;
    }

    /**
     * Finds a BOM after a line feed, in whose byte order the NUL is half of an ASCII character. It is looked for first,
     * since UTF-16 may have bytes 0A that look like 8-bit line feeds.
     */
    private static @Nullable Utf16Start lineWithBom(Block block, int from, int nul) {
        for (int at = block.indexOfEither(from, nul, 0xFE, 0xFF); at < nul - 1; at++) {
            if (block.isUtf16Bom(at) && block.at(at - 1) == '\n') {
                int unit = block.unitAt(nul - (nul - at) % 2, block.at(at) == 0xFF);
                // A character such as U+4E00 has a NUL too.
                if ((unit < 0x80 && isCharacter(unit)) || (unit > 0xFF && CommonCjkCharacters.isCommon((char) unit))) {
                    return atBom(block, at);
                }
            }
        }
        return null;
    }

    private static Utf16Start atBom(Block block, int index) {
        return new Utf16Start(index, block.at(index) == 0xFF ? UTF_16LE : UTF_16BE);
    }

    /** Goes back from a NUL in UTF-16 to its BOM, or to the end of the 8-bit text. */
    private static Utf16Start startBefore(Block block, int from, int first, int last) {
        int least = Math.max(from, first - LONGEST_FIRST_LINE);
        boolean ascii = true;
        int start = first;
        while (start > least && !endsEightBitLine(block, start - 1, first)) {
            start--;
            if (block.isUtf16Bom(start)) {
                return atBom(block, start);
            }
            ascii &= isCharacter(block.at(start)) && block.at(start) < 0x80;
        }
        if (ascii && first - start > 1 && last - first > 2) {
            // The 8-bit text has no final line break, so the byte order shows only where the NULs end.
            start = block.at(last + 1) == '\n' ? first : first - 1;
        }
        return new Utf16Start(start, (first - start) % 2 == 1 ? UTF_16LE : UTF_16BE);
    }

    /** A line feed next to the NUL is that of UTF-16LE, unless it ends a line before ASCII in UTF-16BE. */
    private static boolean endsEightBitLine(Block block, int index, int nul) {
        return block.at(index) == '\n' && (index + 1 < nul || block.at(nul + 2) == 0);
    }

    private static boolean isCharacter(int b) {
        return b >= ' ' || b == '\t' || b == '\n' || b == '\r' || b == 0x1B;
    }
}
