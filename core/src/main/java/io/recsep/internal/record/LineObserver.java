package io.recsep.internal.record;

import io.recsep.Separator;
import io.recsep.Warning;

/** Is told of each line that is split from a file or written to one, for metrics and warnings. */
@FunctionalInterface
public interface LineObserver {
    LineObserver NONE = ending -> {};

    void line(Separator ending);

    /** A line may not have been split or decoded as the user expects. */
    default void doubt(Warning doubt) {}

    /** The sink keeps writing the file, but an edit may not have the result that was asked for. */
    default void warning(String reason) {}
}
