/**
 * The engine of the transforms and predicates. A transform sees one record at a time and loses its memory at a restart.
 * It can make "replace every x", which one record decides. It cannot make "replace the first x in the file", so it
 * <i>defers</i> that edit: it leaves the value alone and adds an edit header with the <i>step text</i>, the edit in
 * serialized form. recsep's sink, which has a checkpoint, then makes the edit.
 *
 * <p>A <i>chain</i> is a connector's list of transforms. A <i>numbered</i> edit chooses lines by number. An edit
 * <i>renumbers</i> if it can add or drop lines. A <i>prepend</i> is a Splice with {@code line=0}.
 *
 * <p>May use {@code record} and what that uses. Start at {@link io.recsep.internal.record.edit.RecordEditor}.
 */
@NullMarked
package io.recsep.internal.record.edit;

import org.jspecify.annotations.NullMarked;
