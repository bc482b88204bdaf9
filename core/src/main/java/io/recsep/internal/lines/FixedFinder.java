package io.recsep.internal.lines;

/** The rule {@code fixed:N}: an empty ending every N bytes. Its state is the line's bytes in earlier pieces. */
class FixedFinder extends EndingFinder {
    final int lineLength;
    private long bytesBeforePiece;

    FixedFinder(int lineLength) {
        this.lineLength = lineLength;
    }

    @Override
    int find(ScanWindow window, int from, int stop) {
        long end = endOfRecord(window);
        return end <= stop ? (int) end : ~stop;
    }

    @Override
    final long stateAt(ScanWindow window, int index) {
        return lengthWith(index - window.start);
    }

    @Override
    final void begin(ScanWindow window, long state) {
        bytesBeforePiece = state;
    }

    /** Tells whether the line that the current piece ends has another length than N. */
    boolean hasWrongLength(ScanWindow window, int textLength, boolean terminated) {
        return lengthWith(textLength) != lineLength;
    }

    /** The line's length so far, if the current piece has this much text. */
    final long lengthWith(int textLength) {
        return bytesBeforePiece + textLength;
    }

    /** The index at which the current line has N bytes. */
    final long endOfRecord(ScanWindow window) {
        return window.start + (lineLength - bytesBeforePiece);
    }
}
