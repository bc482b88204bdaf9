package io.recsep.internal.lines;

import io.recsep.internal.charset.Encoding;

/** Reads a few characters from the start of a window, one at a time, and knows where each lies. */
final class CharacterReader {
    static final int END = -1;
    static final int BOM = 0xfeff;

    private static final int LONGEST_CHARACTER = 4;

    private final ScanWindow window;
    private final Encoding encoding;
    private int left;
    private int start;
    private int end;
    private boolean starved;

    /** After {@code maxCharacters} it gives {@link #END}. */
    CharacterReader(ScanWindow window, int maxCharacters) {
        this.window = window;
        this.encoding = window.encoding;
        this.left = maxCharacters;
        this.end = window.start;
    }

    /** The next code point, or {@link #END}. Every line break is given as LF, and a shift sequence as a BOM. */
    int next() {
        start = end;
        if (left-- <= 0) {
            return END;
        }
        for (int length = encoding.unit(); length <= LONGEST_CHARACTER; length += encoding.unit()) {
            if (start + length > window.limit) {
                starved = !window.endIsFinal();
                return END;
            } else if (encoding.boundary(window.bytes, start, start + length) == start + length) {
                end = start + length;
                String text = encoding.decode(window.bytes, start, length);
                int read = text.isEmpty() ? BOM : text.codePointAt(0);
                return read == '\r' || (read == 0x85 && encoding.isEbcdic()) ? '\n' : read;
            }
        }
        end = start + encoding.unit();
        return 0xfffd;
    }

    /** Like {@link #next}, but passes over line breaks, which a file that is wrapped at some column has anywhere. */
    int nextUnwrapped() {
        int read = next();
        while (read == '\n') {
            read = next();
        }
        return read;
    }

    /** The index of the character that was read last. */
    int start() {
        return start;
    }

    /** The index after the character that was read last. */
    int end() {
        return end;
    }

    /** Tells whether {@link #END} was given only because more bytes have yet to be read. */
    boolean isStarved() {
        return starved;
    }
}
