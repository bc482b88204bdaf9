/**
 * The record format of docs/record-format.md, and the splitting of a file into records. May use {@code charset},
 * {@code lines} and {@code edit}. Start at {@link io.recsep.internal.record.RecordHeaders}.
 */
@NullMarked
package io.recsep.internal.record;

import org.jspecify.annotations.NullMarked;
