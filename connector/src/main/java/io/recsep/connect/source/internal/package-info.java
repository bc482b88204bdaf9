/**
 * What both file modes share: the settings, the choice of files by name, the topic template, and the stored form of
 * offsets. May use core, {@code common}, and the name of the sink's work folder. Start at {@link
 * io.recsep.connect.source.internal.SourceContext}.
 */
@NullMarked
package io.recsep.connect.source.internal;

import org.jspecify.annotations.NullMarked;
