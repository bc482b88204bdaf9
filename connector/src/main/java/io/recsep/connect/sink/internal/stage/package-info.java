/**
 * The files that the sink is still writing in its work folder, and their buffer and handles. May use {@code state}.
 * Start at {@link io.recsep.connect.sink.internal.stage.PendingCommit}.
 */
@NullMarked
package io.recsep.connect.sink.internal.stage;

import org.jspecify.annotations.NullMarked;
