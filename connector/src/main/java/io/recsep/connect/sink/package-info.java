/** The sink connector, which rebuilds files from tagged lines. */
@NullMarked
package io.recsep.connect.sink;

import org.jspecify.annotations.NullMarked;
