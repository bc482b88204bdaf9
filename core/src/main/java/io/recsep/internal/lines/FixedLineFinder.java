package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import java.util.List;

/**
 * The rule {@code fixed:N} for a file that has a line break after each record. A line ends at its first break, unless
 * that is inside N bytes that the file's usual break follows: a binary field may hold any byte. So a line of the wrong
 * length never shifts the ones after it.
 */
final class FixedLineFinder extends FixedFinder {
    private final ListFinder breaks;
    private final ListFinder usualBreak;
    private final ListFinder endOfFileMark;

    FixedLineFinder(int lineLength, Separator usual, Encoding encoding) {
        super(lineLength);
        breaks = new ListFinder(breaksOf(encoding), encoding);
        usualBreak = new ListFinder(List.of(usual), encoding);
        endOfFileMark = new ListFinder(List.of(Separator.of("\u001a")), encoding);
    }

    @Override
    int find(ScanWindow window, int from, int stop) {
        int first = breaks.find(window, from, stop);
        long end = endOfRecord(window);
        if (first < 0 || first >= end) {
            return adopt(breaks, first);
        } else if (end > window.limit) {
            return window.endIsFinal() ? adopt(breaks, first) : ~first;
        }
        int after = usualBreak.matchAt(window, (int) end);
        boolean atLimit = window.limit - end == Math.max(0, endOfFileMark.matchAt(window, (int) end));
        if (after == ListFinder.UNDECIDED || (atLimit && !window.endIsFinal())) {
            return ~first;
        }
        boolean lastLacksBreak = atLimit && !endsWithUsualBreak(window, (int) end);
        return adopt(
                breaks, after > 0 || lastLacksBreak ? breaks.find(window, (int) Math.min(end, stop), stop) : first);
    }

    /** An empty line and a final Ctrl-Z are no records, so they cannot be too short. */
    @Override
    boolean hasWrongLength(ScanWindow window, int textLength, boolean terminated) {
        int unit = window.encoding.unit();
        boolean marked = !terminated
                && textLength >= unit
                && endOfFileMark.matchAt(window, window.start + textLength - unit) > 0;
        int text = marked ? textLength - unit : textLength;
        return lengthWith(text) > 0 && super.hasWrongLength(window, text, terminated);
    }

    private boolean endsWithUsualBreak(ScanWindow window, int end) {
        int at = end - usualBreak.longest();
        return at >= window.start && usualBreak.matchAt(window, at) > 0;
    }
}
