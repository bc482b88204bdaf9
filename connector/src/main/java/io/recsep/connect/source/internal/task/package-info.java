/**
 * Puts a source task together, for Connect and for {@code recsep preview}. May use {@code complete} and {@code follow}.
 * Start at {@link io.recsep.connect.source.internal.task.SourceEngine}.
 */
@NullMarked
package io.recsep.connect.source.internal.task;

import org.jspecify.annotations.NullMarked;
