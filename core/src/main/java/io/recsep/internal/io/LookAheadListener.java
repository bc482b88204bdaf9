package io.recsep.internal.io;

import java.util.function.LongConsumer;

/**
 * A progress listener that also hears of the reads before the main pass, as to detect the charset. These can take all
 * of a large file, and the command line has to show life and obey Ctrl-C meanwhile.
 */
public interface LookAheadListener extends LongConsumer {
    /** Takes the size of such a read. An unchecked exception cancels the work. */
    void lookedAhead(long count);
}
