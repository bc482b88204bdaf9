/**
 * Turns records back into a file's bytes for the sink, and makes the edits that transforms deferred to it. A file
 * without transforms needs little besides {@code FileAssembler}, and {@code DeferredEdits} makes the edits.
 *
 * <p>The trackers look for <i>doubts</i>: signs that an edit may give a wrong result. Say that one transform drops
 * comments and the next drops line 5. The sink has to count the lines between the two to find the fifth. If records go
 * missing ({@code GapTracker}), the chain changes ({@code ChainTracker}) or a predicate lets a record bypass the second
 * edit ({@code TrackedEdits}), that count can be lost. {@code DoubtHandler} then rejects the file or warns.
 *
 * <p>May use {@code record.edit}, which defines the terms, and what that uses. Start at {@link
 * io.recsep.internal.record.assemble.FileAssembler}.
 */
@NullMarked
package io.recsep.internal.record.assemble;

import org.jspecify.annotations.NullMarked;
