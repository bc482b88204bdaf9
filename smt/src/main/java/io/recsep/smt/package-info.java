/**
 * The transforms and predicates: thin adapters from Connect's records to core's {@code record.edit}. May use core,
 * {@code connect.common} and {@code connect.common.config}. Start at {@link io.recsep.smt.LineTransform}.
 */
@NullMarked
package io.recsep.smt;

import org.jspecify.annotations.NullMarked;
