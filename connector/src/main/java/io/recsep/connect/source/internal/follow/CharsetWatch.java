package io.recsep.connect.source.internal.follow;

import io.recsep.connect.source.internal.SourceConfigDef.OnBinary;
import io.recsep.connect.source.internal.SourceSettings;
import io.recsep.connect.source.internal.follow.LogOffset.TextFormat;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.SwarSearch;
import io.recsep.internal.charset.detect.AppendedText;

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
     * The index from which UTF-16 or UTF-32 is joined to 8-bit text, or the reverse, or else {@link #NOWHERE}.
     *
     * @param withTail whether an unterminated last line is about to be sent too
     */
    int misreadFrom(boolean withTail) {
        if (settings.onBinary == OnBinary.TEXT || format.rule().expectsControls() || end <= slice.start()) {
            return NOWHERE;
        }
        return new AppendedText(slice.bytes(), slice.start(), end)
                .join(format.encoding(), withTail)
                .orElse(NOWHERE);
    }

    /**
     * Tells whether a record after a join is still misread. An 8-bit log goes on in step after the wide text, so there
     * that is only a record with a NUL in it or right after it, or with invalid bytes.
     */
    boolean isMisread(int from, int to) {
        Encoding own = format.encoding();
        int withNext = Math.min(to + 1, slice.bytes().length);
        return own.unit() > 1
                || SwarSearch.indexOfEither(slice.bytes(), from, withNext, (byte) 0, (byte) 0) < withNext
                || !own.wellFormed(slice.bytes(), from, to - from);
    }
}
