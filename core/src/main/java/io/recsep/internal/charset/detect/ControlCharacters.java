package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/** Tells from its control characters whether content is binary. */
final class ControlCharacters {
    static final int ESC = 0x1B;

    /** A bit each for bell, backspace, tab, the line and page breaks, shift out and in, Ctrl-Z and escape. */
    private static final int TERMINAL_CONTROLS = 0b1_1111_1111 << 0x07 | 1 << 0x1A | 1 << 0x1B;
    /** SOH, STX, ETX, FS, GS, RS and US, which delimit fields in FIX, Hive, HL7 and EDI. */
    private static final int DELIMITERS = 0b111 << 0x01 | 0b1111 << 0x1C;
    /** Only this many NULs of a run count, so that padding or a hole left by a crash does not make a log binary. */
    private static final int LONGEST_COUNTED_RUN = 4;

    /** With so much text, and no other unusual control, one NUL or one run of them is an accident. */
    private static final int LEAST_LOG_LINES = 3;

    private static final int LEAST_LOG_LENGTH = 64;

    private static final int MIN_PAYLOAD = 1024;

    private ControlCharacters() {}

    /** Whether there is a control byte that plain text and terminal output do not have, or a shift out. */
    static boolean anyUnusual(byte[] bytes) {
        for (byte b : bytes) {
            if (b >= 0 && b < ' ' && (b == 0x0E || (TERMINAL_CONTROLS >>> b & 1) == 0)) {
                return true;
            }
        }
        return false;
    }

    /** Whether it is a control character that plain text and terminal output do not have. */
    static boolean isUnusual(int c) {
        return c >= 0 && c < ' ' && (TERMINAL_CONTROLS >>> c & 1) == 0;
    }

    static boolean isDelimiter(int c) {
        return c >= 0 && c < ' ' && (DELIMITERS >>> c & 1) == 1;
    }

    /** Whether it is an unusual control other than NUL and the well-known delimiters. */
    static boolean isStray(int c) {
        return c != 0 && isUnusual(c) && !isDelimiter(c);
    }

    /** Whether excerpts from beyond a textual head hold more binary data than a damaged line or two would. */
    static boolean suggestBinaryPayload(byte[] excerpts) {
        return excerpts.length >= MIN_PAYLOAD && suggestBinary(new String(excerpts, ISO_8859_1), false);
    }

    /** Whether the content looks binary. {@code wellFormed} means ASCII or valid Unicode, which binary seldom is. */
    static boolean suggestBinary(String content, boolean wellFormed) {
        int nuls = 0;
        int run = 0;
        int runs = 0;
        int lines = 0;
        int others = 0;
        int strays = 0;
        int kinds = 0;
        for (int i = 0; i < content.length(); i++) {
            char c = content.charAt(i);
            if (c == 0) {
                runs += run == 0 ? 1 : 0;
                nuls += ++run <= LONGEST_COUNTED_RUN && !NulCells.isCell(content, i) ? 1 : 0;
                continue;
            }
            run = 0;
            others++;
            if (c < ' ') {
                kinds |= 1 << c;
                lines += c == '\n' ? 1 : 0;
                strays += isStray(c) ? 1 : 0;
            }
        }
        boolean damagedLog = runs == 1
                && lines >= LEAST_LOG_LINES
                && others >= LEAST_LOG_LENGTH
                && (kinds & ~TERMINAL_CONTROLS) == 0;
        if (nuls * (wellFormed ? 200 : 500) > others && !damagedLog) {
            return true;
        }
        // One or two kinds of unusual control, however frequent, are taken for some format's delimiters.
        int strayKinds = Integer.bitCount(kinds & ~(TERMINAL_CONTROLS | DELIMITERS));
        int unusualKinds = Integer.bitCount(kinds & ~TERMINAL_CONTROLS);
        boolean varied = wellFormed ? strayKinds >= 3 : strayKinds >= 2 || (strayKinds == 1 && unusualKinds >= 2);
        return (varied && strays * 100 > others) || (strays > 0 && unusualKinds >= 3 && unusualKinds * 3 > others);
    }
}
