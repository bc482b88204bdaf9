package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/** Replaces a non-ASCII field delimiter in a sample by spaces, as some charsets would decode it as a letter. */
final class DelimiterFilter {
    private static final String DELIMITERS = "¦§¬";
    private static final int MIN_COUNT = 3;
    /** Load files for legal review put þ around each field and the control DC4 between fields. */
    private static final String LOAD_FILE_DELIMITER = "þ\u0014þ";

    private DelimiterFilter() {}

    static byte[] blankOut(byte[] sample) {
        String text = new String(sample, ISO_8859_1);
        if (text.contains(LOAD_FILE_DELIMITER)) {
            return text.replace('þ', ' ').getBytes(ISO_8859_1);
        }
        int[] betweenAscii = new int[256];
        for (int i = 1; i + 1 < sample.length; i++) {
            if (sample[i] < 0 && sample[i - 1] >= 0 && sample[i + 1] >= 0) {
                betweenAscii[sample[i] & 0xFF]++;
            }
        }
        for (int i = 0; i < DELIMITERS.length(); i++) {
            char delimiter = DELIMITERS.charAt(i);
            int count = betweenAscii[delimiter];
            if (count >= MIN_COUNT && count * 2 >= PhraseSelector.countNonAscii(sample)) {
                return text.replace(delimiter, ' ').getBytes(ISO_8859_1);
            }
        }
        return sample;
    }
}
