/**
 * Keeps the consumer at the checkpoint's offset, and notices resets, expiry and topics that were made anew. May use
 * {@code write} and what that uses. Start at {@link io.recsep.connect.sink.internal.offsets.SeekController}.
 */
@NullMarked
package io.recsep.connect.sink.internal.offsets;

import org.jspecify.annotations.NullMarked;
