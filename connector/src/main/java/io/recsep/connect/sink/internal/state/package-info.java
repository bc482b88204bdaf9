/**
 * What the sink stores in its work folder: checkpoints, and the epochs that fence former owners. May use core and
 * {@code common}. Start at {@link io.recsep.connect.sink.internal.state.Checkpoint}.
 */
@NullMarked
package io.recsep.connect.sink.internal.state;

import org.jspecify.annotations.NullMarked;
