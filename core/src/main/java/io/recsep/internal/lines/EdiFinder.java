package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import java.util.ArrayList;
import java.util.List;

/**
 * The rule {@code edi}: a segment's ending is its terminator with the line breaks after it. The rule gives the first
 * interchange's delimiters, and each later header its own. The state holds how the current ones differ from the rule's.
 */
final class EdiFinder extends EndingFinder {
    private static final int UNDECIDED = -1;

    private final Encoding encoding;
    private final EdiDelimiters first;
    private final ListFinder breaks;
    private final ListFinder blanks;

    private Terminators terminators;
    private boolean afterUna;

    /** Whether the current segment's start has been read. */
    private boolean started;

    /** The stream position up to which the segment holds no terminator, whatever its bytes look like. */
    private long dataUntil;

    /** Finds the terminators of one interchange. */
    private record Terminators(EdiDelimiters delimiters, ListFinder all, Escapes escapes, EndingFinder unreleased) {
        static Terminators of(EdiDelimiters delimiters, Encoding encoding) {
            boolean atBreaks = delimiters.endsAtBreaks();
            ListFinder all = new ListFinder(atBreaks ? breaksOf(encoding) : List.of(delimiters.separator()), encoding);
            // In a wrapped file, a line break may stand between a release character and what it releases.
            List<Separator> wrapping = new ArrayList<>(atBreaks ? List.of() : breaksOf(encoding));
            wrapping.removeIf(each -> each.text().length() > 1);
            Escapes escapes = new Escapes(delimiters.escape(), atBreaks, wrapping, encoding);
            return new Terminators(delimiters, all, escapes, new EscapeFinder(all, escapes));
        }
    }

    EdiFinder(EdiDelimiters first, Encoding encoding) {
        this.encoding = encoding;
        this.first = first;
        breaks = new ListFinder(breaksOf(encoding), encoding);
        blanks = new ListFinder(List.of(Separator.of(" ")), encoding);
        terminators = Terminators.of(first, encoding);
    }

    @Override
    int find(ScanWindow window, int from, int stop) {
        if (!started) {
            int afterBreaks = readEnding(window, window.start, "", 0);
            if (afterBreaks > window.start) {
                return window.start; // breaks that follow no terminator end an empty line
            } else if (afterBreaks == UNDECIDED || !readStart(window)) {
                return ~window.start;
            }
        }
        EndingFinder unreleased = terminators.unreleased;
        int at = unreleased.find(window, (int) Math.max(from, Math.min(dataUntil - window.base, stop)), stop);
        return at >= 0 && readEnding(window, at, unreleased.separator.text(), unreleased.length) == UNDECIDED
                ? ~at
                : at;
    }

    /** In {@link StateBits#PLACE}, the low bit is {@link #started} and the others count bytes to {@link #dataUntil}. */
    @Override
    long stateAt(ScanWindow window, int index) {
        long place = Math.max(0, dataUntil - window.base - index) * 2 + (started ? 1 : 0);
        return place | terminators.escapes.stateAt(window, index) | stateBetweenSegments();
    }

    @Override
    void begin(ScanWindow window, long state) {
        int difference = (int) (state >>> StateBits.DELIMITERS_AT) & ((1 << EdiDelimiters.BITS) - 1);
        use(difference == 0 ? first : EdiDelimiters.ofBits(first.bits() ^ difference));
        afterUna = (state & StateBits.AFTER_UNA) != 0;
        started = state % 2 == 1;
        dataUntil = window.base + window.start + (state & StateBits.PLACE) / 2;
        terminators.escapes.begin(dataUntil, state);
    }

    private long stateBetweenSegments() {
        long difference = first.bits() ^ terminators.delimiters.bits();
        return difference << StateBits.DELIMITERS_AT | (afterUna ? StateBits.AFTER_UNA : 0);
    }

    private void use(EdiDelimiters delimiters) {
        if (delimiters.bits() != terminators.delimiters.bits()) {
            terminators = Terminators.of(delimiters, encoding);
        }
    }

    /** Returns false if more bytes are needed. */
    private boolean readStart(ScanWindow window) {
        SegmentStart segment = new SegmentStart(window, afterUna);
        if (segment.isUndecided()) {
            return false;
        }
        int end = segment.terminatorAt;
        if (segment.delimiters != null) {
            use(segment.delimiters);
        } else if (end > window.start) {
            // A binary segment's length is believed only if a terminator stands where it says.
            int match = end <= window.limit
                    ? terminators.all.matchAt(window, end)
                    : window.endIsFinal() ? ListFinder.ABSENT : ListFinder.UNDECIDED;
            if (match == ListFinder.UNDECIDED) {
                return false;
            }
            end = match > 0 ? end : window.start;
        }
        started = true;
        afterUna = segment.isUna;
        dataUntil = window.base + end;
        terminators.escapes.begin(dataUntil, 0);
        return true;
    }

    /**
     * Takes the terminator at this index and the breaks after it as the ending, with any spaces that pad a line before
     * its break. Returns the index after them, or {@link #UNDECIDED}.
     */
    private int readEnding(ScanWindow window, int at, String terminator, int terminatorLength) {
        StringBuilder text = new StringBuilder(terminator);
        int end = at + terminatorLength;
        int characters = text.length();
        int next = end;
        for (int count = 0; count < RunFinder.MAX_BREAKS; count++) {
            ListFinder taken = blanks.matchAt(window, next) > 0 ? blanks : breaks;
            int match = taken.matchAt(window, next);
            if (match == ListFinder.UNDECIDED || (window.limit - next < encoding.unit() && !window.endIsFinal())) {
                return UNDECIDED;
            } else if (match == ListFinder.ABSENT) {
                break;
            }
            next += match;
            text.append(taken.separator.text());
            if (taken == breaks) {
                end = next;
                characters = text.length();
            }
        }
        text.setLength(characters);
        if (!separator.text().contentEquals(text)) {
            separator = Separator.of(text.toString());
        }
        length = end - at;
        nextLineState = stateBetweenSegments();
        return end;
    }
}
