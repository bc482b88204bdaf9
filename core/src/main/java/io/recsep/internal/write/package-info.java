/** Writes lines as bytes, converting what was asked for. Not public API. */
@NullMarked
package io.recsep.internal.write;

import org.jspecify.annotations.NullMarked;
