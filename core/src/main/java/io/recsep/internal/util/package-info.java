/**
 * Helpers that belong to no one layer. May use nothing of recsep's. Start at {@link io.recsep.internal.util.Printable}.
 */
@NullMarked
package io.recsep.internal.util;

import org.jspecify.annotations.NullMarked;
