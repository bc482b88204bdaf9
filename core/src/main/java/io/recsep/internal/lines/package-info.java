/**
 * Finds where lines end, and writes lines with their own endings or others. May use {@code charset}. Start at
 * {@link io.recsep.internal.lines.LineScanner}.
 */
@NullMarked
package io.recsep.internal.lines;

import org.jspecify.annotations.NullMarked;
