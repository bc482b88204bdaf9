package io.recsep.internal.detect;

import java.util.BitSet;

/** Which East Asian characters are in everyday use, taken from the first level of each national standard. */
final class EastAsian {
    private EastAsian() {}

    static boolean isCommon(char c) {
        if ((c >= 0x3000 && c <= 0x3011) || (c >= 0x3041 && c <= 0x30FC) || (c >= 0xFF01 && c <= 0xFF9F)) {
            return true;
        }
        if (c >= 0xAC00 && c <= 0xD7A3) {
            return Korean.SYLLABLES.get(c);
        }
        return c >= 0x4E00 && c <= 0x9FFF && (Simplified.HAN.get(c) || Japanese.HAN.get(c) || Traditional.HAN.get(c));
    }

    private static BitSet between(String charsetName, int firstCode, int lastCode) {
        BitSet characters = new BitSet();
        CharsetNames.registered(charsetName).ifPresent(charset -> {
            for (int code = firstCode; code <= lastCode; code++) {
                String text = new String(new byte[] {(byte) (code >> 8), (byte) code}, charset);
                if (text.length() == 1 && text.charAt(0) != Decoding.UNDECODABLE) {
                    characters.set(text.charAt(0));
                }
            }
        });
        return characters;
    }

    private static final class Simplified {
        static final BitSet HAN = between("GB2312", 0xB0A1, 0xD7F9);
    }

    private static final class Traditional {
        static final BitSet HAN = between("Big5", 0xA440, 0xC67E);
    }

    private static final class Japanese {
        static final BitSet HAN = between("EUC-JP", 0xB0A1, 0xCFD3);
    }

    private static final class Korean {
        static final BitSet SYLLABLES = between("EUC-KR", 0xB0A1, 0xC8FE);
    }
}
