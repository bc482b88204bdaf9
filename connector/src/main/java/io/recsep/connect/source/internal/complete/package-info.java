/** Files that are read once they have settled, and then cleaned up. Not public API. */
@NullMarked
package io.recsep.connect.source.internal.complete;

import org.jspecify.annotations.NullMarked;
