/**
 * The source connector and its task, which wires the parts together. May use all that is below {@code source}, and
 * {@code common}. Start at {@link io.recsep.connect.source.RecsepSourceTask}.
 */
@NullMarked
package io.recsep.connect.source;

import org.jspecify.annotations.NullMarked;
