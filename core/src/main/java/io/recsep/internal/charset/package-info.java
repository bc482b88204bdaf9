/**
 * Turns bytes into text and back without losing any, and parses charset names. May use {@code util}. Start at
 * {@link io.recsep.internal.charset.Encoding}.
 */
@NullMarked
package io.recsep.internal.charset;

import org.jspecify.annotations.NullMarked;
