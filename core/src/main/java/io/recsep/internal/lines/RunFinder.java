package io.recsep.internal.lines;

import io.recsep.Separator;

/** For runs and paragraphs: a run of breaks is one ending, if it is long enough or ends the file. */
final class RunFinder extends EndingFinder {
    /** An ending has to fit in a record header. The rest of a longer run ends another, empty line. */
    static final int MAX_BREAKS = 256;

    private final ListFinder breaks;
    private final int minBreaks;

    RunFinder(ListFinder breaks, int minBreaks) {
        this.breaks = breaks;
        this.minBreaks = minBreaks;
    }

    @Override
    int find(ScanWindow window, int from, int stop) {
        int at = breaks.find(window, from, stop);
        while (at >= 0) {
            StringBuilder run = new StringBuilder();
            int end = at;
            int count = 0;
            for (; count < MAX_BREAKS; count++) {
                int match = breaks.matchAt(window, end);
                if (match == ListFinder.UNDECIDED) {
                    return ~at;
                } else if (match == ListFinder.ABSENT) {
                    break;
                }
                run.append(breaks.separator.text());
                end += match;
            }
            if (count >= minBreaks || end == window.limit) {
                separator = Separator.of(run.toString());
                length = end - at;
                return at;
            }
            at = breaks.find(window, Math.min(end, stop), stop);
        }
        return at;
    }
}
