package io.recsep.internal.lines;

/** The rule {@code fixed:N}: an empty ending every N bytes. Its state is the line's bytes in earlier pieces. */
final class FixedFinder extends EndingFinder {
    private final int lineLength;
    private long bytesBeforePiece;

    FixedFinder(int lineLength) {
        this.lineLength = lineLength;
    }

    @Override
    int find(ScanWindow window, int from, int stop) {
        long end = window.start + lineLength - bytesBeforePiece;
        return end <= stop ? (int) end : ~stop;
    }

    @Override
    long stateAt(ScanWindow window, int index) {
        return bytesBeforePiece + index - window.start;
    }

    @Override
    void begin(ScanWindow window, long state) {
        bytesBeforePiece = state;
    }
}
