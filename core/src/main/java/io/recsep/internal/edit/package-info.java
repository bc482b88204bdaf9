/** The edits, line by line, as the library, the transforms and the sink all make them. Not public API. */
@NullMarked
package io.recsep.internal.edit;

import org.jspecify.annotations.NullMarked;
