/**
 * The edits that the library and the transforms share: splice, replace, delete and change of ending. A step describes
 * an edit, and a stage applies it to one file. May use {@code charset}, {@code lines} and {@code util}. Start at {@link
 * io.recsep.internal.edit.EditStep}.
 */
@NullMarked
package io.recsep.internal.edit;

import org.jspecify.annotations.NullMarked;
