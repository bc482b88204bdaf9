/**
 * What all commands share: output, errors, arguments, Ctrl-C and temporary files. May use core's {@code util} and
 * {@code slip}. Start at {@link io.recsep.cli.console.Console}.
 */
@NullMarked
package io.recsep.cli.console;

import org.jspecify.annotations.NullMarked;
