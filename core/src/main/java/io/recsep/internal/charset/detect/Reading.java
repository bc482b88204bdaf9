package io.recsep.internal.charset.detect;

import java.nio.charset.Charset;

/** The ways to group bytes into characters. A file that was joined from others may need more than one. */
enum Reading {
    /** ASCII, UTF-8 or a legacy charset that extends ASCII. */
    EIGHT_BIT("8-bit text", 1, false),
    UTF_16LE("UTF-16LE", 2, true),
    UTF_16BE("UTF-16BE", 2, false),
    UTF_32LE("UTF-32LE", 4, true),
    UTF_32BE("UTF-32BE", 4, false),
    /** Bytes that are no text, such as a blob. */
    DATA("binary data", 1, false);

    /** The name in messages, and that of the charset if the reading is wide. */
    final String label;

    /** The bytes in a code unit. */
    final int unit;

    private final boolean littleEndian;

    Reading(String label, int unit, boolean littleEndian) {
        this.label = label;
        this.unit = unit;
        this.littleEndian = littleEndian;
    }

    static Reading of(Charset charset) {
        for (Reading reading : values()) {
            if (reading.label.equals(charset.name())) {
                return reading;
            }
        }
        return EIGHT_BIT;
    }

    boolean isWide() {
        return unit > 1;
    }

    /** Only for a wide reading. */
    Charset charset() {
        return Charset.forName(label);
    }

    /** The code unit at the index, or -1 if it is not whole. Any that is beyond Unicode is the greatest int. */
    int unitAt(Block block, int index) {
        if (index < 0 || index + unit > block.length()) {
            return -1;
        } else if (unit == 2) { // spelled out, since this runs for every line
            int first = block.bytes()[index] & 0xFF;
            int second = block.bytes()[index + 1] & 0xFF;
            return littleEndian ? second << 8 | first : first << 8 | second;
        }
        int value = 0;
        for (int at = 0; at < unit; at++) {
            value = value << 8 | (block.bytes()[index + (littleEndian ? unit - 1 - at : at)] & 0xFF);
        }
        return Character.isValidCodePoint(value) ? value : Integer.MAX_VALUE;
    }
}
