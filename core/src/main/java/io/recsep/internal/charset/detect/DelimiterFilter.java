package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Replaces a non-ASCII field delimiter in a sample by spaces, as some charsets would decode it as a letter. */
final class DelimiterFilter {
    private static final String DELIMITERS = "¦§¬";
    private static final int MIN_COUNT = 3;
    /** Load files for legal review put þ around each field and the control DC4 between fields. */
    private static final String LOAD_FILE_DELIMITER = "þ\u0014þ";

    private static final Pattern X12_HEADER_END = Pattern.compile("[PT](\\W).([\\x80-\\xff])[\\r\\n]*GS\\1");

    private DelimiterFilter() {}

    static byte[] blankOut(byte[] excerpts) {
        String text = withoutEdiTerminator(new String(excerpts, ISO_8859_1));
        byte[] sample = text.getBytes(ISO_8859_1);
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

    /** In X12, any byte may end the segments. It is known by the GS segment after the header's last elements. */
    private static String withoutEdiTerminator(String text) {
        Matcher header = text.contains("GS") ? X12_HEADER_END.matcher(text) : null;
        return header != null && header.find() ? text.replace(header.group(2), " ") : text;
    }
}
