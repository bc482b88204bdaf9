/**
 * Inspects an input for its compression, charset and separator rule. May use {@code io}, {@code charset}, {@code
 * lines}, and the byte buffer in {@code edit}. Start at {@link io.recsep.internal.content.ContentInspector}.
 */
@NullMarked
package io.recsep.internal.content;

import org.jspecify.annotations.NullMarked;
