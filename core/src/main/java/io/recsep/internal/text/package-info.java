/** Bytes to text and back. Not public API. */
@NullMarked
package io.recsep.internal.text;

import org.jspecify.annotations.NullMarked;
