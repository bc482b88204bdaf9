/**
 * Publishes, appends or rejects the staged files that a stored checkpoint lists. May use {@code sink.internal},
 * {@code stage} and {@code state}. Start at {@link io.recsep.connect.sink.internal.publish.FileCommitter}.
 */
@NullMarked
package io.recsep.connect.sink.internal.publish;

import org.jspecify.annotations.NullMarked;
