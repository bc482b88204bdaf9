/**
 * What all parts of the source share: settings, the choice of files, and stored offsets. May use core, {@code common},
 * and the name of the sink's work folder. Start at {@link io.recsep.connect.source.internal.SourceConfigDef}.
 */
@NullMarked
package io.recsep.connect.source.internal;

import org.jspecify.annotations.NullMarked;
