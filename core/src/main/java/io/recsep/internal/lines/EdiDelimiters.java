package io.recsep.internal.lines;

import io.recsep.Separator;

/**
 * What ends the segments of one X12 or EDIFACT interchange.
 *
 * @param terminator ends a segment; LF stands for any line break
 * @param release makes data of the character after it; at most U+00FF, and 0 for none
 */
record EdiDelimiters(char terminator, char release) {
    static final int BITS = 24;

    static EdiDelimiters of(SeparatorRule resolved) {
        char release = resolved.escape().isEmpty() ? 0 : resolved.escape().charAt(0);
        return new EdiDelimiters(resolved.separators().get(0).text().charAt(0), release);
    }

    static EdiDelimiters ofBits(int bits) {
        return new EdiDelimiters((char) (bits >> 8), (char) (bits & 0xff));
    }

    int bits() {
        return terminator << 8 | release;
    }

    boolean endsAtBreaks() {
        return terminator == '\n';
    }

    Separator separator() {
        return Separator.of(String.valueOf(terminator));
    }

    String escape() {
        return release == 0 ? "" : String.valueOf(release);
    }
}
