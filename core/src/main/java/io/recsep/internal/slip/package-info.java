/**
 * Recognizes a separator that was probably typed by mistake, such as {@code UTF-8} or {@code ^M}. May use {@code
 * charset}, {@code lines} and {@code util}. Start at {@link io.recsep.internal.slip.SeparatorSlips}.
 */
@NullMarked
package io.recsep.internal.slip;

import org.jspecify.annotations.NullMarked;
