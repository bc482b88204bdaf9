package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** A part of a {@link Division}: a block's bytes from one index up to another, in one reading. */
record Stretch(Reading reading, int from, int to) {
    private static final int UNMISTAKABLE_BYTES = 20;

    /** Whether it would pass for a text file. */
    boolean isText(Block block) {
        return reading != Reading.DATA
                && !ControlCharacters.suggestBinary(text(block), reading.isWide() || isUtf8(block));
    }

    /**
     * Whether it is more than rare characters of the wide text around it, which can cost less in another reading by
     * chance. It must have a line break or a BOM of its own, or be valid UTF-8.
     */
    boolean standsOut(Block block) {
        String text = text(block);
        boolean marked = text.indexOf('\n') >= 0 || text.indexOf('\r') >= 0 || text.startsWith("\uFEFF");
        return reading.isWide() ? marked : withoutLastNul(block).isText(block) && (marked || isUtf8(block));
    }

    /** Whether chance hardly ever gives its like: a few words of UTF-8, or wide text with a BOM or a CRLF. */
    boolean isUnmistakable(Block block) {
        if (reading.isWide()) {
            return text(block).startsWith("\uFEFF") || text(block).contains("\r\n");
        }
        return to - from >= UNMISTAKABLE_BYTES
                && (isUtf8(block) || Utf8Counts.of(block.bytes(), from, to).damaged());
    }

    /** False for legacy text that fits no charset well, and has no CRLF to make up for that. */
    boolean hasWords(Block block) {
        if (reading.isWide() || isUtf8(block) || text(block).contains("\r\n")) {
            return true;
        }
        byte[] bytes = Arrays.copyOfRange(block.bytes(), from, to);
        return LegacyCharsetDetector.guess(bytes, false, CharsetChoice.AUTO).fit() == LegacyGuess.Fit.TEXT;
    }

    /** Whether it is UTF-16 with only characters of one alphabet. In Gujarati their bytes are also short lines. */
    boolean isOneWord(Block block) {
        int first = reading.unitAt(block, from);
        return CharacterCosts.isInAlphabet(first)
                && allUtf16(block, c -> c >> 7 == first >> 7 && Character.isDefined(c));
    }

    /** Whether it is UTF-16 with only East Asian characters and ASCII. Other text mostly gives symbols or worse. */
    boolean isEastAsian(Block block) {
        return allUtf16(
                block, c -> c < 0x80 || CharacterCosts.isRareEastAsian(c) || CommonCjkCharacters.isCommon((char) c));
    }

    private boolean allUtf16(Block block, IntPredicate test) {
        boolean all = reading.unit == 2;
        for (int at = from; all && at < to; at += 2) {
            all = at + 2 <= block.length() && test.test(reading.unitAt(block, at));
        }
        return all;
    }

    long rareCharacters(Block block) {
        return reading.isWide()
                ? text(block).chars().filter(CharacterCosts::isRareEastAsian).count()
                : 0;
    }

    /** A blank line of the wide text that follows can pass for a table's cell. */
    private Stretch withoutLastNul(Block block) {
        return block.at(to - 1) == 0 ? new Stretch(reading, from, to - 1) : this;
    }

    private boolean isUtf8(Block block) {
        return Utf8Counts.of(block.bytes(), from, to).malformed() == 0;
    }

    private String text(Block block) {
        byte[] bytes = Arrays.copyOfRange(block.bytes(), from, to);
        return reading.isWide() ? SampleDecoder.decode(bytes, reading.charset()) : new String(bytes, ISO_8859_1);
    }
}
