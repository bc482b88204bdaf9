package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;

/** A part of a {@link Division}: a block's bytes from one index up to another, in one reading. */
record Stretch(Reading reading, int from, int to) {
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

    /** Whether more than its words speak for it: a CRLF, a BOM, or that it is UTF-8. */
    boolean isVouchedFor(Block block) {
        String text = text(block);
        return text.contains("\r\n")
                || (reading.isWide()
                        ? text.startsWith("\uFEFF")
                        : isUtf8(block)
                                || Utf8Counts.of(block.bytes(), from, to).damaged());
    }

    /** How much it is like text in some legacy charset. A wide part is taken to fit. */
    LegacyGuess.Fit fit(Block block) {
        byte[] bytes = Arrays.copyOfRange(block.bytes(), from, to);
        return reading.isWide()
                ? LegacyGuess.Fit.TEXT
                : LegacyCharsetDetector.guess(bytes, false, CharsetChoice.AUTO).fit();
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
