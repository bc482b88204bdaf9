package io.recsep.internal.record;

import io.recsep.Separator;

/** Is told of each line that is split from a file or written to one, for metrics and warnings. */
@FunctionalInterface
public interface LineObserver {
    LineObserver NONE = ending -> {};

    void line(Separator ending);

    /** The line has a quote that opens a cell and never closes it. */
    default void unclosedQuote(long line) {}

    /** The sink keeps writing the file, but an edit may not have the result that was asked for. */
    default void warning(String reason) {}
}
