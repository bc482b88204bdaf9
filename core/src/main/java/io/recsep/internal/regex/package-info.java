/**
 * Compiles a user's regex, and runs it with a limit on its work. May use {@code util}. Start at {@link
 * io.recsep.internal.regex.GuardedPattern}.
 */
@NullMarked
package io.recsep.internal.regex;

import org.jspecify.annotations.NullMarked;
