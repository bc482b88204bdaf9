/**
 * Reads a connector's transforms and predicates from its settings, since Connect does not show them to a task. May use
 * core, {@code config} and the public classes of {@code io.recsep.smt}. Start at
 * {@link io.recsep.connect.common.chain.ChainEntry}.
 */
@NullMarked
package io.recsep.connect.common.chain;

import org.jspecify.annotations.NullMarked;
