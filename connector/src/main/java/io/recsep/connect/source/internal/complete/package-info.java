/**
 * {@code file.mode=complete}: sends each settled file, and then moves or deletes it. May use {@code source.internal},
 * {@code scan} and {@code emit}. Start at {@link io.recsep.connect.source.internal.complete.CompleteFeed}.
 */
@NullMarked
package io.recsep.connect.source.internal.complete;

import org.jspecify.annotations.NullMarked;
