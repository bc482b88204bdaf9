/** How the library reads a file or a stream and safely writes its new version. Not public API. */
@NullMarked
package io.recsep.internal.file;

import org.jspecify.annotations.NullMarked;
