package io.recsep.internal.lines;

/**
 * Who keeps what in the 63 bits of a scanner's state. The source stores states in offsets, so no bit may change its
 * meaning. The finders for {@code fixed:N} are never wrapped, and count bytes in all the bits below {@link #SHIFT_AT}.
 */
final class StateBits {
    /** Bits 0 to 24: the place within a line, for {@link QuoteFinder} or {@link EdiFinder}. 0 at a line's start. */
    static final long PLACE = (1L << 25) - 1;

    /** Bit 25: the next character is escaped. 0 at a line's start. */
    static final long ESCAPED = 1L << 25;

    /** Bits 26 to 49: the delimiters of the current interchange, for {@link EdiFinder}. */
    static final int DELIMITERS_AT = 26;

    /** Bit 50: the latest segment is a UNA. */
    static final long AFTER_UNA = 1L << 50;

    /** Bit 53: the piece starts inside one of a record's inner endings, whose further bytes {@link #PLACE} counts. */
    static final long IN_ENDING = 1L << 53;

    /** Bit 54: the latest ending was a CR with no LF. Only {@link RecordFinder} keeps it. */
    static final long AFTER_CR = 1L << 54;

    /** Bits 55 to 62: the charset's shift state. Finders do not see them. */
    static final int SHIFT_AT = 55;

    static final long OF_FINDER = (1L << SHIFT_AT) - 1;

    private StateBits() {}
}
