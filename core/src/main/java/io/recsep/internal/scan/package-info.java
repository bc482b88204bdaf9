/** Finds lines in a stream of bytes. Not public API. */
@NullMarked
package io.recsep.internal.scan;

import org.jspecify.annotations.NullMarked;
