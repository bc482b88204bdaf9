package io.recsep.internal.charset.detect;

import io.recsep.internal.charset.Encoding;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Tells EBCDIC from the charsets that extend ASCII, and its code pages from each other. */
final class EbcdicDetector {
    private static final int BLANK = 0x40;
    private static final int MIN_RUN = 4;
    /** The EBCDIC bytes of tab, the line endings and punctuation, including the brackets of the general pages. */
    private static final String PUNCTUATION = "\5\15\25\45@JKLMNOPZ[\\]^`aklmnoz{|}~\177\255\272\273\275\300\320";

    private static final List<String> GENERAL_PAGES = List.of("IBM037", "IBM1047", "IBM500");
    private static final List<String> NATIONAL_PAGES = List.of(
            "IBM273", "IBM297", "IBM277", "IBM278", "IBM280", "IBM284", "IBM285", "IBM870", "IBM1026", "IBM871");
    /** The pages that have € in the place of ¤. */
    private static final List<String> EURO_PAGES = List.of(
            "IBM01140", "IBM01148", "IBM01141", "IBM01147", "IBM01142", "IBM01143", "IBM01144", "IBM01145", "IBM01146");

    private EbcdicDetector() {}

    /** Chooses the code page. All have the same letters and digits, so only brackets, symbols and accents count. */
    static Detection guess(byte[] head, CharsetChoice choice) {
        List<String> named = new ArrayList<>();
        for (Charset charset : choice.candidates()) {
            if (Encoding.isEbcdic(charset)) {
                named.add(charset.name());
            }
        }
        // Packed and binary fields would pass for accents.
        boolean scorable = !hasBinaryFields(head);
        CandidateRanking ranking = new CandidateRanking(PhraseSelector.ofEbcdic(scorable ? head : new byte[0]));
        if (named.isEmpty()) {
            if (Encoding.isEbcdic(choice.fallback())) {
                ranking.add(CandidateCharset.inAnyLanguage(choice.fallback().name(), -1, 1));
            }
            addPages(ranking, GENERAL_PAGES, 0);
            addPages(ranking, NATIONAL_PAGES, 3);
            addPages(ranking, EURO_PAGES, 4);
        } else {
            addPages(ranking, named, 0);
        }
        CandidateRanking.Ranked winner = ranking.winner();
        if (winner == null) {
            return Detection.guess(choice.fallback(), false);
        }
        boolean clear = named.size() == 1 || (!ranking.allDecodeAlike() && ranking.hasClearLead(winner));
        return Detection.guess(winner.charset, clear);
    }

    private static void addPages(CandidateRanking ranking, List<String> pages, double cost) {
        for (int i = 0; i < pages.size(); i++) {
            ranking.add(CandidateCharset.inAnyLanguage(pages.get(i), cost + 0.2 * i, 1));
        }
    }

    private static boolean hasBinaryFields(byte[] head) {
        int controls = 0;
        for (byte b : head) {
            controls += b >= 0 && b < BLANK && PUNCTUATION.indexOf(b) < 0 ? 1 : 0;
        }
        return controls * 100 > head.length;
    }

    /** Tells whether a head that is not valid UTF-8 looks like EBCDIC. */
    static boolean matches(byte[] head, boolean controlsAreData) {
        int alphanumeric = 0;
        int punctuation = 0;
        int separators = 0;
        int asciiSeparators = 0;
        BitSet kinds = new BitSet();
        for (byte signed : head) {
            int b = signed & 0xFF;
            kinds.set(b);
            alphanumeric += isAlphanumeric(b) ? 1 : 0;
            punctuation += PUNCTUATION.indexOf(b) >= 0 ? 1 : 0;
            separators += b == BLANK || b == 0x15 || b == 0x25 ? 1 : 0;
            asciiSeparators += b == ' ' || b == '\n' ? 1 : 0;
        }
        int plain = alphanumeric + punctuation;
        if (asciiSeparators * 4 <= separators && alphanumeric >= 3 && alphanumeric * 4 >= punctuation - separators) {
            boolean enough = separators > 0 ? plain * 100 >= head.length * 80 : plain * 100 >= head.length * 97;
            if (enough && (separators > 0 || (head.length >= 8 && kinds.cardinality() >= 4))) {
                return true;
            }
        }
        return (controlsAreData || ControlCharacters.anyUnusual(head))
                && hasTextFields(head, separators, asciiSeparators);
    }

    /** Recognises records with packed or binary fields by their runs of EBCDIC letters, digits and blanks. */
    private static boolean hasTextFields(byte[] head, int separators, int asciiSeparators) {
        int inRuns = 0;
        int run = 0;
        int nuls = 0;
        for (byte b : head) {
            run = b == BLANK || isAlphanumeric(b & 0xFF) ? run + 1 : 0;
            inRuns += run == MIN_RUN ? MIN_RUN : run > MIN_RUN ? 1 : 0;
            nuls += b == 0 ? 1 : 0;
        }
        return separators > asciiSeparators && inRuns >= 2 * MIN_RUN && inRuns * 3 >= head.length - nuls;
    }

    private static boolean isAlphanumeric(int b) {
        int zone = b >> 4;
        int digit = b & 0xF;
        return switch (zone) {
            case 0x8, 0x9, 0xC, 0xD -> digit >= 1 && digit <= 9;
            case 0xA, 0xE -> digit >= 2 && digit <= 9;
            case 0xF -> digit <= 9;
            default -> false;
        };
    }
}
