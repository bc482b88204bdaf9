package io.recsep.internal.lines;

/** Ends a line every so many bytes, with an ending of no bytes. Its state is how much of the line has gone by. */
final class FixedFinder extends EndingFinder {
    private final int lineLength;
    private long passed;

    FixedFinder(int lineLength) {
        this.lineLength = lineLength;
    }

    @Override
    int find(ScanWindow window, int from, int stop) {
        long end = window.start + lineLength - passed;
        return end <= stop ? (int) end : ~stop;
    }

    @Override
    long stateAt(ScanWindow window, int cut) {
        return passed + cut - window.start;
    }

    @Override
    void begin(ScanWindow window, long state) {
        passed = state;
    }
}
