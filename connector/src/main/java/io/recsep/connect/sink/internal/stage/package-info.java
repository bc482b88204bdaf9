/**
 * The staged files in the work folder, their buffer and handles, and what the next commit has to do with them.
 * May use core, {@code common} and {@code state}. Start at {@link io.recsep.connect.sink.internal.stage.PendingCommit}.
 */
@NullMarked
package io.recsep.connect.sink.internal.stage;

import org.jspecify.annotations.NullMarked;
