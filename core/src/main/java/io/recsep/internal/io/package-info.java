/**
 * The seam to the file system, the atomic publish, gzip and globs. May use {@code util}. Start at
 * {@link io.recsep.internal.io.Disk}.
 */
@NullMarked
package io.recsep.internal.io;

import org.jspecify.annotations.NullMarked;
