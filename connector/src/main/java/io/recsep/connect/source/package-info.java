/**
 * The source connector and its task. The task only wires together the packages below this one, where the work is done:
 * {@code internal.complete} or {@code internal.follow} reads files, and {@code internal.emit} hands their records to
 * Connect. May use those and {@code common}. Start at {@link io.recsep.connect.source.RecsepSourceTask}.
 */
@NullMarked
package io.recsep.connect.source;

import org.jspecify.annotations.NullMarked;
