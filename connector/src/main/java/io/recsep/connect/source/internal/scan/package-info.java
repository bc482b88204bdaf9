/**
 * Lists the input folder again and again, a few entries at a time. May use {@code source.internal}. Start at
 * {@link io.recsep.connect.source.internal.scan.FolderScanner}.
 */
@NullMarked
package io.recsep.connect.source.internal.scan;

import org.jspecify.annotations.NullMarked;
