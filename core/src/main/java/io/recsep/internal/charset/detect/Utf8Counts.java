package io.recsep.internal.charset.detect;

/**
 * Counts of valid and invalid UTF-8 in a sample.
 *
 * @param sequences the well-formed characters of two bytes or more
 * @param malformed the ill-formed sequences, not counting a last one that is merely unfinished
 * @param truncated whether the bytes stop inside a character, in a way that legacy text seldom ends
 */
record Utf8Counts(int sequences, int malformed, boolean truncated) {
    static Utf8Counts of(byte[] bytes) {
        int sequences = 0;
        int malformed = 0;
        int at = 0;
        while (at < bytes.length) {
            int lead = bytes[at++] & 0xFF;
            if (lead < 0x80) {
                continue;
            }
            if (lead < 0xC2 || lead > 0xF4) {
                malformed++;
                continue;
            }
            int length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
            int seen = 1;
            while (seen < length && at < bytes.length && continues(lead, seen, bytes[at] & 0xFF)) {
                seen++;
                at++;
            }
            if (seen == length) {
                sequences++;
            } else if (at < bytes.length) {
                malformed++;
            } else {
                return new Utf8Counts(sequences, malformed, looksTruncated(bytes, at - seen));
            }
        }
        return new Utf8Counts(sequences, malformed, false);
    }

    boolean wellFormed() {
        return malformed == 0 && (sequences > 0 || truncated);
    }

    /** Whether enough is valid for UTF-8 to be ranked along with the legacy charsets. */
    boolean possible() {
        return malformed <= 2 * sequences;
    }

    /** Whether it is UTF-8 with some damage. In East Asian text, up to about a third is valid UTF-8 by chance. */
    boolean damaged() {
        return malformed > 0 && sequences >= 2 * malformed + 1;
    }

    /**
     * Tells truncated UTF-8 from windows-1252 such as {@code café} or {@code café…}, whose last bytes also look like an
     * unfinished character. The lead bytes listed here are letters that seldom end a word in windows-1252.
     */
    private static boolean looksTruncated(byte[] bytes, int start) {
        boolean inWord = start > 0 && Script.of((char) bytes[start - 1]) == Script.LATIN;
        return "ÂÃÐâð".indexOf(bytes[start] & 0xFF) >= 0 || (bytes.length - start > 1 && !inWord);
    }

    private static boolean continues(int lead, int index, int next) {
        int min = index == 1 && lead == 0xE0 ? 0xA0 : index == 1 && lead == 0xF0 ? 0x90 : 0x80;
        int max = index == 1 && lead == 0xED ? 0x9F : index == 1 && lead == 0xF4 ? 0x8F : 0xBF;
        return next >= min && next <= max;
    }
}
