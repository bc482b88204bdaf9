/**
 * Hands records to Connect no faster than Kafka takes them, collects their acknowledgements, and has the offsets of
 * removed files deleted. May use {@code source.internal}. Start at {@link
 * io.recsep.connect.source.internal.emit.InFlightLimiter}.
 */
@NullMarked
package io.recsep.connect.source.internal.emit;

import org.jspecify.annotations.NullMarked;
