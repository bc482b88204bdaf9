/**
 * A source and a sink that do no work, to show how fast Connect itself can carry line mode's records. May use Connect's
 * API and core's header names. Start at {@link io.recsep.bench.bare.BareSource}.
 */
@NullMarked
package io.recsep.bench.bare;

import org.jspecify.annotations.NullMarked;
