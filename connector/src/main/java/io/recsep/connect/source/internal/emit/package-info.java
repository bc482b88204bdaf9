/**
 * Hands records to Connect no faster than Kafka takes them, and collects their acknowledgements. May use
 * {@code source.internal}. Start at {@link io.recsep.connect.source.internal.emit.InFlightLimiter}.
 */
@NullMarked
package io.recsep.connect.source.internal.emit;

import org.jspecify.annotations.NullMarked;
