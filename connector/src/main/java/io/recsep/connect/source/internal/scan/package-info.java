/**
 * Scans the input folder at intervals, a few entries at a time, for both file modes. May use {@code source.internal}
 * and the name of the sink's work folder. Start at {@link io.recsep.connect.source.internal.scan.FolderScanner}.
 */
@NullMarked
package io.recsep.connect.source.internal.scan;

import org.jspecify.annotations.NullMarked;
