/**
 * Reads and edits text files without disturbing their line endings, charsets or byte order marks.
 *
 * <p>Start with a {@link io.recsep.TextFile}, or a {@link io.recsep.TextTree} of them. Read or survey it, or apply an
 * {@link io.recsep.Edit}, whose result goes to a {@link io.recsep.Destination}.
 */
@NullMarked
package io.recsep;

import org.jspecify.annotations.NullMarked;
