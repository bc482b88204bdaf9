/**
 * Access to the file system behind one interface, which tests replace to inject faults; atomic publishing; gzip; globs
 * and file names. May use {@code util}. Start at {@link io.recsep.internal.io.Disk}.
 */
@NullMarked
package io.recsep.internal.io;

import org.jspecify.annotations.NullMarked;
