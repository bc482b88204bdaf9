/**
 * Keeps the consumer at the checkpoint's offset, and detects offset resets, expired records and recreated topics.
 * May use {@code write} and what that uses. Start at {@link io.recsep.connect.sink.internal.offsets.SeekController}.
 */
@NullMarked
package io.recsep.connect.sink.internal.offsets;

import org.jspecify.annotations.NullMarked;
