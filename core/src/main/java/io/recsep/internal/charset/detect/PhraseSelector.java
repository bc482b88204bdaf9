package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Selects the few kilobytes of a sample that are worth scoring. The sample is split into phrases at bytes that are
 * never inside a character. Each phrase is taken once, so a name on every row does not count a thousand times. Once
 * there is enough, a phrase is added only for a byte seldom seen so far, as two charsets may differ in that byte alone.
 *
 * @param selected the phrases that charsets decode differently, separated by spaces
 * @param context words from the ASCII phrases, which hint at the language
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record PhraseSelector(byte[] selected, List<Word> context) {
    private static final int ENOUGH_BYTES = 1500;
    private static final int MAX_BYTES = 4096;
    private static final int CONTEXT_BYTES = 400;
    private static final int RARE = 3;
    private static final int LONGEST_RUN = 4;
    private static final char EBCDIC_BLANK = 0x40;
    private static final Pattern DIGITS = Pattern.compile("[0-9]+");

    static PhraseSelector of(byte[] excerpts) {
        return select(DelimiterFilter.blankOut(excerpts), false);
    }

    static PhraseSelector ofEbcdic(byte[] head) {
        return select(head, true);
    }

    static int countNonAscii(byte[] bytes) {
        int count = 0;
        for (byte b : bytes) {
            count += b < 0 ? 1 : 0;
        }
        return count;
    }

    private static PhraseSelector select(byte[] sample, boolean ebcdic) {
        StringBuilder selected = new StringBuilder();
        StringBuilder context = new StringBuilder();
        Set<String> taken = new HashSet<>();
        int[] counts = new int[256];
        int end;
        for (int start = 0; start < sample.length && selected.length() < MAX_BYTES; start = end + 1) {
            boolean ascii = true;
            boolean rare = false;
            for (end = start; end < sample.length && !endsPhrase(sample[end] & 0xFF, ebcdic); end++) {
                if (ebcdic || sample[end] < 0) {
                    ascii = false;
                    rare |= counts[sample[end] & 0xFF] < RARE;
                }
            }
            boolean wanted = ascii ? context.length() < CONTEXT_BYTES : rare || selected.length() < ENOUGH_BYTES;
            if (!wanted || end == start) {
                continue;
            }
            int room = ascii ? CONTEXT_BYTES : MAX_BYTES - selected.length();
            String whole = withShortRuns(sample, start, end);
            String phrase = whole.substring(0, Math.min(whole.length(), room));
            // Phrases that differ only in their digits, such as £5 and £70, count as the same.
            if (!taken.add(DIGITS.matcher(phrase).replaceAll(""))) {
                continue;
            }
            if (ascii) {
                context.append(phrase).append(' ');
                continue;
            }
            selected.append(phrase);
            if (end < sample.length && whole.length() <= room) {
                selected.append(ebcdic ? EBCDIC_BLANK : ' ');
            }
            for (int i = 0; i < phrase.length(); i++) {
                counts[phrase.charAt(i)]++;
            }
        }
        return new PhraseSelector(selected.toString().getBytes(ISO_8859_1), DecodedSample.wordsOf(context.toString()));
    }

    /** Digits and the ASCII from {@code @} on do not end a phrase: they can be second bytes in East Asian charsets. */
    private static boolean endsPhrase(int b, boolean ebcdic) {
        return ebcdic ? b <= EBCDIC_BLANK : b < '0' || (b > '9' && b < '@') || b == 0x7F;
    }

    /** The bytes as ISO-8859-1, with runs of one byte shortened. They shrink by twos, so double bytes stay aligned. */
    private static String withShortRuns(byte[] sample, int from, int to) {
        StringBuilder phrase = new StringBuilder();
        int run = 0;
        for (int i = from; i < to; i++) {
            run = i > from && sample[i] == sample[i - 1] ? run + 1 : 1;
            if (run > LONGEST_RUN) {
                phrase.setLength(phrase.length() - 1);
                run -= 2;
            } else {
                phrase.append((char) (sample[i] & 0xFF));
            }
        }
        return phrase.toString();
    }
}
