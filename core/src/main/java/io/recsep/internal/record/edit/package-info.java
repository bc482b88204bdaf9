/**
 * The engine of the transforms and predicates. It edits one record, or defers the edit to the sink. May use
 * {@code record} and what that uses. Start at {@link io.recsep.internal.record.edit.RecordEditor}.
 */
@NullMarked
package io.recsep.internal.record.edit;

import org.jspecify.annotations.NullMarked;
