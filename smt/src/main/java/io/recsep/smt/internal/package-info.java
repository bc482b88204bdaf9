/** What the transforms and the connectors share. Not public API. */
@NullMarked
package io.recsep.smt.internal;

import org.jspecify.annotations.NullMarked;
