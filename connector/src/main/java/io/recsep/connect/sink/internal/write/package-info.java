/**
 * Writes one partition's records to staged files, ignores repeated ones, and commits. May use {@code publish} and what
 * that uses. Start at {@link io.recsep.connect.sink.internal.write.PartitionWriter}.
 */
@NullMarked
package io.recsep.connect.sink.internal.write;

import org.jspecify.annotations.NullMarked;
