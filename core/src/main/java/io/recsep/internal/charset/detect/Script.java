package io.recsep.internal.charset.detect;

/** The writing systems that legacy charsets hold. */
enum Script {
    LATIN,
    GREEK,
    CYRILLIC,
    HEBREW,
    ARABIC,
    THAI,
    EAST_ASIAN,
    /** Not a letter, or a letter that serves as a symbol, such as º, µ or ƒ. */
    NONE;

    static Script of(char c) {
        if (c < 0xC0) {
            return (c | 0x20) >= 'a' && (c | 0x20) <= 'z' ? LATIN : NONE;
        }
        if (!Character.isLetter(c) && Character.getType(c) != Character.NON_SPACING_MARK) {
            return NONE;
        }
        if (c < 0x250 || isAccent(c) || (c >= 0x1E00 && c < 0x1F00)) {
            return c == 'ƒ' ? NONE : LATIN;
        }
        if ((c >= 0x3005 && c < 0xFB00) || (c >= 0xFF66 && c <= 0xFF9F)) {
            return EAST_ASIAN;
        }
        return switch (c >> 7) {
            case 0x380 >> 7 -> GREEK;
            case 0x400 >> 7, 0x480 >> 7 -> CYRILLIC;
            case 0x580 >> 7 -> HEBREW;
            case 0x600 >> 7, 0x680 >> 7 -> ARABIC;
            case 0xE00 >> 7 -> THAI;
            default -> NONE;
        };
    }

    /** A combining accent, as windows-1258 writes Vietnamese tones. */
    static boolean isAccent(char c) {
        return c >= 0x300 && c < 0x370;
    }

    /** Whether the script puts spaces between words, so that a symbol or a foreign letter inside a word is odd. */
    boolean isSpaced() {
        return this != THAI && this != EAST_ASIAN && this != NONE;
    }
}
