/** The one seam to the file system, and atomic publishing. Not public API. */
@NullMarked
package io.recsep.internal.io;

import org.jspecify.annotations.NullMarked;
