/**
 * What all parts of the sink share: settings, and the path that a key's file gets. May use core, {@code common},
 * {@code state} and {@code stage}. Start at {@link io.recsep.connect.sink.internal.SinkSettings}.
 */
@NullMarked
package io.recsep.connect.sink.internal;

import org.jspecify.annotations.NullMarked;
