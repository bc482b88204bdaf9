/** What the source and the sink share. Not public API. */
@NullMarked
package io.recsep.connect.internal;

import org.jspecify.annotations.NullMarked;
