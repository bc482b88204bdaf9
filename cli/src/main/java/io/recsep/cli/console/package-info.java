/**
 * What all commands share: output, errors, Ctrl-C and temporary files. May use core's {@code util}. Start at
 * {@link io.recsep.cli.console.Console}.
 */
@NullMarked
package io.recsep.cli.console;

import org.jspecify.annotations.NullMarked;
