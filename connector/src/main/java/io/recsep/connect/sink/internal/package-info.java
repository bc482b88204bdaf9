/**
 * What all parts of the sink share: the settings, and the path that a key's file gets. May use core, {@code common},
 * {@code state} and {@code stage}. Start at {@link io.recsep.connect.sink.internal.SinkSettings}.
 *
 * <p>To add a setting, give it a constant, a field and a constructor line in {@code SinkSettings}, and read it from
 * {@code SinkContext.settings}. Regenerate docs/settings.md and docs/public-api.txt with the commands at their tops;
 * its name and default are then promised for good. A staged file keeps the {@code Conversion} that it began with, so a
 * setting that belongs there also changes the stored format, in {@code CheckpointCodec}.
 */
@NullMarked
package io.recsep.connect.sink.internal;

import org.jspecify.annotations.NullMarked;
