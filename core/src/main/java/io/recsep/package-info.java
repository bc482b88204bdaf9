/**
 * Reads and edits text files without disturbing their line endings, charsets or byte order marks (BOMs). No argument
 * may be null. This package may use all of {@code io.recsep.internal}, and never Kafka.
 *
 * <p>Start at {@link io.recsep.TextFile}, or at {@link io.recsep.TextTree} for a folder. Read or survey a file, or
 * apply an {@link io.recsep.Edit}, whose result goes to a {@link io.recsep.Destination}.
 */
@NullMarked
package io.recsep;

import org.jspecify.annotations.NullMarked;
