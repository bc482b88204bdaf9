/** Reads and edits text files without disturbing their line endings, charsets or byte order marks. */
@NullMarked
package io.recsep;

import org.jspecify.annotations.NullMarked;
