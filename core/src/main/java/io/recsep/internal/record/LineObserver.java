package io.recsep.internal.record;

import io.recsep.Separator;

/** Hears of each line that goes by. */
@FunctionalInterface
public interface LineObserver {
    LineObserver NONE = ending -> {};

    void line(Separator ending);

    /** The line has a quote that opens a cell and never closes it. */
    default void unclosedQuote(long line) {}

    /** The file goes on, but not quite as its edits asked. */
    default void warning(String reason) {}
}
