/**
 * What all parts of the sink share: the settings, and the path that a key's file gets. To add a setting, give it a
 * constant, a field and a constructor line in {@code SinkSettings}, and read it from {@code SinkContext.settings}. Then
 * regenerate docs/settings.md with the command at the top of that page.
 * May use core, {@code common}, {@code state} and {@code stage}. Start at {@link
 * io.recsep.connect.sink.internal.SinkSettings}.
 */
@NullMarked
package io.recsep.connect.sink.internal;

import org.jspecify.annotations.NullMarked;
