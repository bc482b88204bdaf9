/** The {@code recsep} command. Its options are public; these classes are not. */
@NullMarked
package io.recsep.cli;

import org.jspecify.annotations.NullMarked;
