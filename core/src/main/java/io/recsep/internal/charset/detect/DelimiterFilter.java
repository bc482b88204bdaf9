package io.recsep.internal.charset.detect;

/** Replaces a non-ASCII field delimiter in a sample by spaces, as some charsets would decode it as a letter. */
final class DelimiterFilter {
    private static final String DELIMITERS = "¦§¬";
    private static final int MIN_COUNT = 3;
    /** Load files for legal review put þ around each field and this control between them. */
    private static final byte DC4 = 0x14;

    private DelimiterFilter() {}

    static byte[] blankOut(byte[] sample) {
        int[] betweenAscii = new int[256];
        int nonAscii = 0;
        for (int i = 0; i < sample.length; i++) {
            if (sample[i] >= 0) {
                continue;
            }
            nonAscii++;
            if (i > 0 && i + 1 < sample.length && sample[i - 1] >= 0 && sample[i + 1] >= 0) {
                betweenAscii[sample[i] & 0xFF]++;
            }
            if (sample[i] == (byte) 'þ' && i >= 2 && sample[i - 1] == DC4 && sample[i - 2] == sample[i]) {
                return blankAll(sample, 'þ');
            }
        }
        for (int i = 0; i < DELIMITERS.length(); i++) {
            int count = betweenAscii[DELIMITERS.charAt(i)];
            if (count >= MIN_COUNT && count * 2 >= nonAscii) {
                return blankAll(sample, DELIMITERS.charAt(i));
            }
        }
        return sample;
    }

    private static byte[] blankAll(byte[] sample, char delimiter) {
        byte[] copy = sample.clone();
        for (int i = 0; i < copy.length; i++) {
            copy[i] = copy[i] == (byte) delimiter ? (byte) ' ' : copy[i];
        }
        return copy;
    }
}
