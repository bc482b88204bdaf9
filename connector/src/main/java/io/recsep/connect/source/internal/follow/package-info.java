/** Files that are read as they grow, through rotations. Not public API. */
@NullMarked
package io.recsep.connect.source.internal.follow;

import org.jspecify.annotations.NullMarked;
