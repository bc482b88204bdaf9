package io.recsep.internal.charset.detect;

/**
 * Counts of valid and invalid UTF-8 in a sample.
 *
 * @param sequences the well-formed characters of two bytes or more
 * @param malformed the ill-formed sequences, not counting a last one that is merely unfinished
 * @param unfinished whether the bytes stop inside a character
 * @param truncated whether they do so in a way that legacy text seldom ends
 */
record Utf8Counts(int sequences, int malformed, boolean unfinished, boolean truncated) {
    private static final int PAIR_BYTES = 6;

    static Utf8Counts of(byte[] bytes) {
        return of(bytes, 0, bytes.length);
    }

    static Utf8Counts of(byte[] bytes, int from, int to) {
        int sequences = 0;
        int malformed = 0;
        int at = from;
        while (at < to) {
            if (bytes[at] >= 0) {
                at++;
                continue;
            }
            int length = lengthOf(bytes[at] & 0xFF);
            int end = prefixEnd(bytes, at, to);
            if (end - at == length) {
                sequences++;
            } else if (isSurrogatePair(bytes, at, to)) {
                // Other text hardly ever has these bytes, so they count as UTF-8 with damage.
                sequences += 3;
                malformed++;
                end = at + PAIR_BYTES;
            } else if (length == 0 || end < to) {
                malformed++;
            } else {
                return new Utf8Counts(sequences, malformed, true, looksTruncated(bytes, at, to));
            }
            at = end;
        }
        return new Utf8Counts(sequences, malformed, false, false);
    }

    /** Oracle's {@code UTF8} and Java's modified UTF-8 write an emoji as two surrogates, which UTF-8 forbids. */
    private static boolean isSurrogatePair(byte[] bytes, int at, int to) {
        return at + PAIR_BYTES <= to
                && bytes[at] == (byte) 0xED
                && (bytes[at + 1] & 0xF0) == 0xA0
                && bytes[at + 3] == (byte) 0xED
                && (bytes[at + 4] & 0xF0) == 0xB0;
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
    static boolean looksTruncated(byte[] bytes, int start, int end) {
        boolean inWord = start > 0 && isAsciiLetter(bytes[start - 1]);
        return "ÂÃÐâð".indexOf(bytes[start] & 0xFF) >= 0 || (end - start > 1 && !inWord);
    }

    static boolean isAsciiLetter(int b) {
        return b >= 0 && Script.of((char) b) == Script.LATIN;
    }

    /** The bytes in a character with this first byte, or 0 if none of two bytes or more starts so. */
    static int lengthOf(int lead) {
        return lead < 0xC2 || lead > 0xF4 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    }

    /** The index after as much of a character as is valid, and at least after its first byte. */
    static int prefixEnd(byte[] bytes, int start, int to) {
        int lead = bytes[start] & 0xFF;
        int end = start + 1;
        while (end - start < lengthOf(lead) && end < to && continues(lead, end - start, bytes[end] & 0xFF)) {
            end++;
        }
        return end;
    }

    private static boolean continues(int lead, int index, int next) {
        int min = index == 1 && lead == 0xE0 ? 0xA0 : index == 1 && lead == 0xF0 ? 0x90 : 0x80;
        int max = index == 1 && lead == 0xED ? 0x9F : index == 1 && lead == 0xF4 ? 0x8F : 0xBF;
        return next >= min && next <= max;
    }
}
