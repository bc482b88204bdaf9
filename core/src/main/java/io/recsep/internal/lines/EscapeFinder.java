package io.recsep.internal.lines;

/** Wraps another finder, and passes over whatever it finds that is escaped. */
final class EscapeFinder extends EndingFinder {
    private final EndingFinder all;
    private final Escapes escapes;

    EscapeFinder(EndingFinder all, Escapes escapes) {
        this.all = all;
        this.escapes = escapes;
    }

    @Override
    int find(ScanWindow window, int from, int stop) {
        int at = all.find(window, from, stop);
        while (at >= 0 && escapes.covers(window, at)) {
            at = all.find(window, Math.min(at + window.encoding.unit(), stop), stop);
        }
        return adopt(all, at);
    }

    @Override
    long stateAt(ScanWindow window, int index) {
        return all.stateAt(window, index) | escapes.stateAt(window, index);
    }

    @Override
    void begin(ScanWindow window, long state) {
        all.begin(window, state & ~StateBits.ESCAPED);
        escapes.begin(window.base + window.start, state);
    }
}
