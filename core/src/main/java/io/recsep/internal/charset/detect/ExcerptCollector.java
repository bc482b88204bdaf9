package io.recsep.internal.charset.detect;

import static io.recsep.internal.charset.detect.ControlCharacters.ESC;

import io.recsep.internal.charset.SwarSearch;

/**
 * Collects the parts of a stream that are evidence of its charset: the non-ASCII bytes with the ASCII around them, and
 * what follows the first ISO-2022 escape sequence. The excerpts do not depend on how the stream is sliced.
 */
final class ExcerptCollector {
    private static final int LIMIT = 64 * 1024;
    private static final int ISO_2022_LIMIT = 4096;
    /** ASCII bytes kept on each side of a non-ASCII one. */
    private static final int CONTEXT = 48;

    private static final byte[] ESCAPE_START = {ESC, '('};
    private static final byte[] GAP = {'\n'};

    private final SampleBuffer nonAscii;
    private final SampleBuffer iso2022;

    /** The last bytes of the ASCII skipped since the last excerpt, aligned to the array's end. */
    private final byte[] recent = new byte[CONTEXT];

    private long asciiSkipped;
    private int contextLeft;
    /** How many bytes of {@link #ESCAPE_START} the stream ends in. */
    private int escapeLength;

    ExcerptCollector() {
        this(LIMIT);
    }

    ExcerptCollector(int limit) {
        this(new SampleBuffer(limit), new SampleBuffer(ISO_2022_LIMIT));
    }

    private ExcerptCollector(SampleBuffer nonAscii, SampleBuffer iso2022) {
        this.nonAscii = nonAscii;
        this.iso2022 = iso2022;
    }

    ExcerptCollector copy() {
        ExcerptCollector copy = new ExcerptCollector(nonAscii.copy(), iso2022.copy());
        System.arraycopy(recent, 0, copy.recent, 0, CONTEXT);
        copy.asciiSkipped = asciiSkipped;
        copy.contextLeft = contextLeft;
        copy.escapeLength = escapeLength;
        return copy;
    }

    /** Takes bytes that are known to be ASCII without ESC. Only those at the two ends can be context. */
    void acceptPlain(byte[] bytes, int length) {
        int edge = 2 * CONTEXT;
        accept(bytes, 0, Math.min(length, edge));
        boolean allWanted = !iso2022.isEmpty() && !iso2022.isFull();
        accept(bytes, Math.max(Math.min(length, edge), allWanted ? 0 : length - edge), length);
    }

    void accept(byte[] bytes, int from, int to) {
        if (from == to) {
            return;
        }
        if (!iso2022.isEmpty()) {
            iso2022.add(bytes, from, to - from);
        }
        int at = from;
        while (at < to && !isFull()) {
            if (contextLeft == 0) {
                at = skipAscii(bytes, at, to);
            }
            if (at < to) {
                at = keep(bytes, at, to);
            }
        }
    }

    boolean isFull() {
        return nonAscii.isFull();
    }

    /** Every non-ASCII byte so far in its context, with a line feed wherever ASCII was left out. */
    byte[] nonAscii() {
        return nonAscii.bytes();
    }

    /** The stream from its first ISO-2022 escape sequence on, if that came before any non-ASCII byte. */
    byte[] iso2022() {
        return iso2022.bytes();
    }

    /** Returns the index of the next non-ASCII byte, or {@code to}. */
    private int skipAscii(byte[] bytes, int from, int to) {
        boolean watchEscapes = nonAscii.isEmpty() && iso2022.isEmpty();
        int at = from;
        while (at < to && bytes[at] >= 0) {
            byte next = bytes[at];
            if (watchEscapes && (escapeLength == 1 ? next == '$' : escapeLength == 2 && (next == 'J' || next == 'I'))) {
                iso2022.add(ESCAPE_START, 0, escapeLength);
                iso2022.add(bytes, at, to - at);
                watchEscapes = false;
            }
            escapeLength = next == ESC ? 1 : escapeLength == 1 && next == '(' ? 2 : 0;
            at = escapeLength > 0 ? at + 1 : nextHighOrEscape(bytes, at + 1, to);
        }
        int kept = Math.min(at - from, CONTEXT);
        System.arraycopy(recent, kept, recent, 0, CONTEXT - kept);
        System.arraycopy(bytes, at - kept, recent, CONTEXT - kept, kept);
        asciiSkipped += at - from;
        return at;
    }

    /** Copies bytes until enough ASCII has followed the last non-ASCII one, and returns where it stopped. */
    private int keep(byte[] bytes, int from, int to) {
        if (asciiSkipped > CONTEXT) {
            nonAscii.add(GAP, 0, 1);
        }
        int before = (int) Math.min(asciiSkipped, CONTEXT);
        nonAscii.add(recent, CONTEXT - before, before);
        asciiSkipped = 0;
        int end = from + Math.min(to - from, LIMIT);
        int at = from;
        do {
            contextLeft = bytes[at++] < 0 ? CONTEXT : contextLeft - 1;
        } while (at < end && contextLeft > 0);
        nonAscii.add(bytes, from, at - from);
        return at;
    }

    private static int nextHighOrEscape(byte[] bytes, int from, int to) {
        // A short slice avoids SwarSearch, so that a small file does not pay for setting up its VarHandle.
        int at = to - from < 1024 ? from : SwarSearch.skipPlainAscii(bytes, from, to);
        while (at < to && bytes[at] >= 0 && bytes[at] != ESC) {
            at++;
        }
        return at;
    }
}
