package io.recsep.internal.detect;

/** Tells EBCDIC from the charsets that extend ASCII. */
final class Ebcdic {
    private static final int BLANK = 0x40;
    private static final int MIN_RUN = 4;
    private static final String PUNCTUATION = "\5\15\25\45@KLMNP[\\]^`aklmnoz{|}~\177";

    private Ebcdic() {}

    /** Takes a head that is not UTF-8. */
    static boolean matches(byte[] head, boolean controlsAreData) {
        int alphanumeric = 0;
        int punctuation = 0;
        int separators = 0;
        int asciiSeparators = 0;
        for (byte signed : head) {
            int b = signed & 0xFF;
            alphanumeric += isAlphanumeric(b) ? 1 : 0;
            punctuation += PUNCTUATION.indexOf(b) >= 0 ? 1 : 0;
            separators += b == BLANK || b == 0x15 || b == 0x25 ? 1 : 0;
            asciiSeparators += b == ' ' || b == '\n' ? 1 : 0;
        }
        int plain = alphanumeric + punctuation;
        if (asciiSeparators * 4 <= separators && alphanumeric >= 3 && alphanumeric * 4 >= punctuation - separators) {
            boolean enough = separators > 0 ? plain * 100 >= head.length * 80 : plain * 100 >= head.length * 97;
            if (enough && (separators > 0 || head.length >= 8)) {
                return true;
            }
        }
        return (controlsAreData || Controls.anyUnusual(head)) && hasTextFields(head, separators, asciiSeparators);
    }

    /** Records with packed or binary fields: much of the rest is runs of EBCDIC letters, digits and blanks. */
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
