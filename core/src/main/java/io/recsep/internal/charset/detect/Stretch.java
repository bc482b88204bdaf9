package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;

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
        return reading.isWide() ? marked : isText(block) && (marked || isUtf8(block));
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

    long rareCharacters(Block block) {
        return reading.isWide()
                ? text(block).chars().filter(CharacterCosts::isRareEastAsian).count()
                : 0;
    }

    private boolean isUtf8(Block block) {
        return Utf8Counts.of(block.bytes(), from, to).malformed() == 0;
    }

    private String text(Block block) {
        byte[] bytes = Arrays.copyOfRange(block.bytes(), from, to);
        return reading.isWide() ? SampleDecoder.decode(bytes, reading.charset()) : new String(bytes, ISO_8859_1);
    }
}
