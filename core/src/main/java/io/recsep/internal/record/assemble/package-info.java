/**
 * Turns records back into a file's bytes for the sink, and makes the edits that were deferred to it. May use
 * {@code record.edit} and what that uses. Start at {@link io.recsep.internal.record.assemble.FileAssembler}.
 */
@NullMarked
package io.recsep.internal.record.assemble;

import org.jspecify.annotations.NullMarked;
