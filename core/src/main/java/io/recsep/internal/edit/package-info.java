/**
 * The edits that the library and the transforms share: splice, replace, delete and change of ending. May use
 * {@code charset} and {@code lines}. Start at {@link io.recsep.internal.edit.EditStep}.
 */
@NullMarked
package io.recsep.internal.edit;

import org.jspecify.annotations.NullMarked;
