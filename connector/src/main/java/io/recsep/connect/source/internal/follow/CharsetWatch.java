package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.SourceConfigDef.OnBinary;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.follow.LogOffset.TextFormat;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.SwarSearch;
import io.recsep.internal.charset.detect.AppendedText;
import io.recsep.internal.charset.detect.AppendedText.OtherText;

/**
 * Watches a log's new bytes for text in another charset than its own, as when a second program appends to it.
 *
 * @param end the index in the slice up to which bytes may be sent
 */
record CharsetWatch(SourceSettings settings, TextFormat format, Slice slice, int end) {
    static final int NOWHERE = Integer.MAX_VALUE;

    /** The log's encoding, which becomes mixed at the first legacy line in a log of UTF-8, or the reverse. */
    Encoding encoding() {
        Encoding own = format.encoding();
        if (settings.charset.declared() != null
                || format.provisional()
                || own.variesByLine()
                || own.unit() > 1
                || own.isEbcdic()) {
            return own;
        }
        int to = Encoding.utf8().boundary(slice.bytes(), slice.start(), Math.max(slice.start(), end));
        return new AppendedText(slice.bytes(), slice.start(), to).encoding(own, settings.charset);
    }

    /**
     * Where UTF-16 or UTF-32 is joined to 8-bit text, or the reverse. Its index is {@link #NOWHERE} if none is.
     *
     * @param withTail whether an unterminated last line is about to be sent too
     */
    OtherText join(boolean withTail) {
        OtherText none = new OtherText(NOWHERE, false);
        if (settings.onBinary == OnBinary.TEXT || format.rule().expectsControls() || end <= slice.start()) {
            return none;
        }
        return new AppendedText(slice.bytes(), slice.start(), end)
                .join(format.encoding(), withTail)
                .orElse(none);
    }

    /**
     * Tells whether a record after a join is still misread. An 8-bit log goes on in step after the wide text, so there
     * that is only a piece of that text. Most pieces have a NUL in them or right after them, or invalid bytes.
     */
    boolean isMisread(int from, int to) {
        Encoding own = format.encoding();
        int withNext = Math.min(to + 1, slice.bytes().length);
        return own.unit() > 1
                || SwarSearch.indexOfEither(slice.bytes(), from, withNext, (byte) 0, (byte) 0) < withNext
                || !own.wellFormed(slice.bytes(), from, to - from)
                || new AppendedText(slice.bytes(), from, slice.bytes().length).isPieceOfWideText(from, to);
    }

    /** The index of text in ISO-2022 that the log's charset reads as escape sequences, or else {@link #NOWHERE}. */
    int iso2022From() {
        Encoding own = format.encoding();
        if (settings.charset.declared() != null || own.hasShifts() || own.unit() > 1 || own.isEbcdic()) {
            return NOWHERE;
        }
        return new AppendedText(slice.bytes(), slice.start(), Math.max(slice.start(), end))
                .iso2022()
                .orElse(NOWHERE);
    }
}
