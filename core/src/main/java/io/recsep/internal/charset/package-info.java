/**
 * Turns bytes into text and back without losing any, parses charset names, and searches byte arrays. May use {@code
 * util}. Start at {@link io.recsep.internal.charset.Encoding}.
 */
@NullMarked
package io.recsep.internal.charset;

import org.jspecify.annotations.NullMarked;
