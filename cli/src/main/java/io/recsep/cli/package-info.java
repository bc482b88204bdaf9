/**
 * The {@code recsep} command's entry point and parser, with {@code status} and {@code completion}. May use its
 * subpackages, core, and the sink's {@code state}. Start at {@link io.recsep.cli.Commands}.
 */
@NullMarked
package io.recsep.cli;

import org.jspecify.annotations.NullMarked;
