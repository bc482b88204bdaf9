/**
 * The sink connector and its task, which routes records to partitions and decides when to commit. May use all that is
 * below {@code sink}, and {@code common}. Start at {@link io.recsep.connect.sink.FileSink}.
 */
@NullMarked
package io.recsep.connect.sink;

import org.jspecify.annotations.NullMarked;
