package io.recsep.internal.charset.detect;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file that is one word of an alphabet in UTF-16, with no BOM and no ending, and so with no NUL. In an Indic script
 * every second byte is a tab or a line or page break, so the bytes are also a row or column of single characters.
 *
 * @param certain false if that row or column is ASCII text, or is very short
 */
record WideWord(Reading reading, boolean certain) {
    private static final int LEAST_CERTAIN_BYTES = 6;
    /** In each Indic script's 128 characters, the later signs are rare, except for two of Gurmukhi. */
    private static final int LAST_COMMON_SIGN = 0x4D;

    private static final int TIPPI = 0x0A70;
    private static final int ADDAK = 0x0A71;

    static @Nullable WideWord of(Block file) {
        for (Reading reading : List.of(Reading.UTF_16LE, Reading.UTF_16BE)) {
            int first = reading.unitAt(file, 0);
            boolean isWord = file.length() >= 4 && CharacterCosts.isInAlphabet(first) && Character.isLetter(first);
            boolean hasMark = false;
            for (int at = 2; isWord && at < file.length(); at += 2) {
                int c = reading.unitAt(file, at);
                boolean mark = CharacterCosts.isMark(c);
                hasMark |= mark && ((c & 0x7F) <= LAST_COMMON_SIGN || c == TIPPI || c == ADDAK);
                isWord = (CharacterCosts.script(c) == CharacterCosts.script(first) && (mark || Character.isLetter(c)))
                        || (c >= 0x200B && c <= 0x200D);
            }
            // Digits and punctuation marks give only consonants, so a word without a vowel sign needs other evidence.
            boolean hasControl = isWord && ControlCharacters.anyUnusual(file.bytes());
            if (isWord && (hasMark || hasControl)) {
                boolean ascii = file.indexOfNonAscii(0, file.length()) == file.length();
                return new WideWord(reading, (hasControl || !ascii) && file.length() >= LEAST_CERTAIN_BYTES);
            }
        }
        return null;
    }
}
