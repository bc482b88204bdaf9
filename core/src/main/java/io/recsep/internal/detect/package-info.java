/** Tells a file's charset, and text from binary, by its content. Not public API. */
@NullMarked
package io.recsep.internal.detect;

import org.jspecify.annotations.NullMarked;
