package io.recsep.internal.charset.detect;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Recognises UTF-16 and UTF-32 that have no byte order mark, by whether their code units look like writing. */
final class WideUnicodeDetector {
    private static final int MAX_UNITS = 2048;
    private static final int NEXT_LINE = 0x85;
    /** Without an ASCII unit among them, fewer units than this could be anything. */
    private static final int MIN_UNITS_WITHOUT_ASCII = 6;

    private WideUnicodeDetector() {}

    static @Nullable Charset detect(byte[] head, boolean controlsAreData) {
        int units = head.length / 4;
        int valid = Math.max(codePoints(head, true), codePoints(head, false));
        return units > 0 && valid * 100 >= units * 95 ? utf32Order(head) : utf16(head, controlsAreData);
    }

    /** The likelier byte order of text that is known to be UTF-16. A tie gives big-endian, Unicode's default. */
    static Charset utf16Order(byte[] head) {
        return Units.of(head, true, true).score() > Units.of(head, false, true).score() ? UTF_16LE : UTF_16BE;
    }

    /** The same for UTF-32. */
    static Charset utf32Order(byte[] head) {
        return Charset.forName(codePoints(head, true) > codePoints(head, false) ? "UTF-32LE" : "UTF-32BE");
    }

    /** Whether most 4-byte units are in Unicode's planes 0 to 3, which is not so for UTF-16 text read that way. */
    static boolean mayBeUtf32le(byte[] head) {
        int outside = 0;
        for (int at = 0; at + 4 <= head.length; at += 4) {
            outside += unit(head, at + 2, true) > 3 ? 1 : 0;
        }
        return outside * 4 <= head.length / 4;
    }

    private static int codePoints(byte[] head, boolean littleEndian) {
        int count = 0;
        for (int at = 0; at + 4 <= head.length; at += 4) {
            int first = unit(head, at, littleEndian);
            int second = unit(head, at + 2, littleEndian);
            int value = littleEndian ? second << 16 | first : first << 16 | second;
            // Planes 3 and up are all but empty, and a line feed in UTF-16 would pass for plane 10.
            if (value >= 0 && value < 0x30000 && (isAsciiText(value) || (value >= 0xA0 && isAssigned(value)))) {
                count++;
            }
        }
        return count;
    }

    private static @Nullable Charset utf16(byte[] head, boolean controlsAreData) {
        Units little = Units.of(head, true, controlsAreData);
        Units big = Units.of(head, false, controlsAreData);
        Units best = little.score() >= big.score() ? little : big;
        if (!best.lookLikeText(controlsAreData) || (best.ascii == 0 && looksLikeAscii(head))) {
            return null;
        }
        return little.score() >= big.score() ? UTF_16LE : UTF_16BE;
    }

    /** Two ASCII letters often make a common Chinese character, so a short word can pass for UTF-16. */
    private static boolean looksLikeAscii(byte[] head) {
        int letters = 0;
        for (byte b : head) {
            letters += b == ' ' || (b >= 0 && Character.isLetter(b)) ? 1 : 0;
        }
        return letters * 3 >= head.length * 2 || head[head.length - 1] == '\n';
    }

    private static int unit(byte[] bytes, int at, boolean littleEndian) {
        int first = bytes[at] & 0xFF;
        int second = bytes[at + 1] & 0xFF;
        return littleEndian ? second << 8 | first : first << 8 | second;
    }

    private static boolean isAsciiText(int c) {
        return (c >= ' ' && c < 0x7F) || (c >= '\t' && c <= '\r') || c == 0x1B;
    }

    private static boolean isAssigned(int c) {
        int type = Character.getType(c);
        return type != Character.UNASSIGNED && type != Character.PRIVATE_USE && type != Character.SURROGATE;
    }

    /**
     * A tally of UTF-16 code units in one byte order.
     *
     * @param separators the ASCII units that are blanks, line breaks or NULs that separate records
     * @param likely the non-ASCII units that are common, or in the same alphabet as the one before
     * @param impossible the units that no text has
     * @param pairs the units that read as two ASCII characters just as well
     */
    private record Units(int total, int ascii, int separators, int likely, int impossible, int pairs) {
        static Units of(byte[] head, boolean littleEndian, boolean controlsAreData) {
            int total = Math.min(head.length / 2, MAX_UNITS);
            int ascii = 0;
            int separators = 0;
            int likely = 0;
            int impossible = 0;
            int pairs = 0;
            int previous = 0;
            int lastNonAscii = 0;
            for (int i = 0; i < total; i++) {
                int c = unit(head, 2 * i, littleEndian);
                if (isAsciiText(c)
                        || (c == NEXT_LINE && isAsciiText(previous))
                        || (controlsAreData && c < ' ' && previous >= ' ')) {
                    ascii++;
                    separators += c <= ' ' ? 1 : 0;
                } else if (Character.isHighSurrogate((char) c)) {
                    if (i + 1 < total && Character.isLowSurrogate((char) unit(head, 2 * i + 2, littleEndian))) {
                        likely += c <= 0xD87F ? 2 : 0;
                        i++;
                    } else if (i + 1 < total) {
                        impossible++;
                    }
                } else if (c < 0xA0) {
                    impossible += c == 0 || c >= 0x7F || previous < ' ' ? 1 : 0;
                } else if (!isAssigned(c) || (i == 0 && CharacterCosts.isMark(c))) {
                    impossible++;
                } else {
                    likely += isLikely(c, previous, lastNonAscii) ? 1 : 0;
                    lastNonAscii = c;
                }
                boolean pair = isAsciiText(c & 0xFF) && c >> 8 != 0x30 && c >> 8 >= ' ' && c >> 8 < 0x7F;
                pairs += pair && !(c == '…' && isAsciiText(previous)) ? 1 : 0;
                previous = c;
            }
            return new Units(total, ascii, separators, likely, impossible, pairs);
        }

        private static boolean isLikely(int c, int previous, int lastNonAscii) {
            if (c < 0x250 || (c >= 0x1E00 && c < 0x1F00)) {
                return previous < 0x80;
            }
            if (c < 0x2000) {
                return lastNonAscii == 0 || lastNonAscii >> 7 == c >> 7 || lastNonAscii >> 8 == 0x20;
            }
            if (c < 0x3000) {
                return (c >= 0x2010 && c <= 0x2026 && c != 0x2020) || c == 0x20AC || (c >= 0x2500 && c <= 0x2502);
            }
            return CommonCjkCharacters.isCommon((char) c);
        }

        int score() {
            return 3 * ascii + likely - 3 * impossible;
        }

        boolean lookLikeText(boolean controlsAreData) {
            if (total == 0 || impossible * 50 > total) {
                return false;
            }
            double pairShare = separators == 0 && ascii > 0 ? 0.5 : 0.75;
            boolean asciiWithNuls =
                    pairs >= pairShare * (total - ascii) && pairs > (controlsAreData ? 0 : 2 * separators);
            if (asciiWithNuls) {
                return false;
            }
            if (controlsAreData && separators == 0 && total < 8) {
                return false;
            }
            if (ascii == 0) {
                return total >= MIN_UNITS_WITHOUT_ASCII && likely * 100 > total * 90;
            }
            return (ascii + likely) * 100 >= total * (ascii * 2 >= total ? 70 : 80);
        }
    }
}
