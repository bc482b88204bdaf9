package io.recsep.internal.charset.detect;

import io.recsep.internal.charset.CharsetNames;
import java.nio.charset.Charset;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The East Asian characters in everyday use, taken from the first level of each national standard. */
enum CommonCjkCharacters {
    SIMPLIFIED("GB2312", 0xB0A1, 0xD7F9),
    TRADITIONAL("Big5", 0xA440, 0xC67E),
    JAPANESE("Shift_JIS", 0x889F, 0x9872),
    KOREAN("EUC-KR", 0xB0A1, 0xC8FE);

    private final String charsetName;
    private final int firstCode;
    private final int lastCode;

    @SuppressWarnings("ImmutableEnumChecker") // a cache of a constant
    private volatile @Nullable BitSet characters;

    CommonCjkCharacters(String charsetName, int firstCode, int lastCode) {
        this.charsetName = charsetName;
        this.firstCode = firstCode;
        this.lastCode = lastCode;
    }

    /** Whether any of the languages uses this character or punctuation mark every day. */
    static boolean isCommon(char c) {
        if ((c >= 0x3000 && c <= 0x3011) || isKana(c) || (c >= 0xFF01 && c <= 0xFF9F)) {
            return true;
        }
        if (c >= 0xAC00 && c <= 0xD7A3) {
            return KOREAN.has(c);
        }
        return c >= 0x4E00 && c <= 0x9FFF && (SIMPLIFIED.has(c) || JAPANESE.has(c) || TRADITIONAL.has(c));
    }

    static boolean isKana(char c) {
        return c >= 0x3041 && c <= 0x30FC;
    }

    boolean has(char c) {
        BitSet known = characters;
        if (known == null) {
            known = CharsetNames.lookup(charsetName).map(this::firstLevel).orElseGet(BitSet::new);
            characters = known;
        }
        return known.get(c);
    }

    private BitSet firstLevel(Charset charset) {
        byte[] codes = new byte[3 * (lastCode - firstCode + 1)];
        int length = 0;
        for (int code = firstCode; code <= lastCode; code++) {
            if ((code & 0xFF) >= 0x40) {
                codes[length++] = (byte) (code >> 8);
                codes[length++] = (byte) code;
                codes[length++] = ' '; // keeps the decoder in step after an unassigned code
            }
        }
        BitSet found = new BitSet();
        for (char c : new String(codes, 0, length, charset).toCharArray()) {
            if (c >= 0x4E00 && c <= 0xD7A3) {
                found.set(c);
            }
        }
        return found;
    }
}
