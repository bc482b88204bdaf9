/**
 * Writes a file's new version for the library: atomically, with its permissions and backup. May use {@code io} and
 * {@code content}. Start at {@link io.recsep.internal.rewrite.Rewrite}.
 */
@NullMarked
package io.recsep.internal.rewrite;

import org.jspecify.annotations.NullMarked;
