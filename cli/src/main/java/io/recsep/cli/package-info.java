/**
 * The {@code recsep} command's entry point, its parser, and the commands that need no package of their own. May use the
 * packages below it, core, and the sink's {@code state}. Start at {@link io.recsep.cli.Commands}.
 */
@NullMarked
package io.recsep.cli;

import org.jspecify.annotations.NullMarked;
