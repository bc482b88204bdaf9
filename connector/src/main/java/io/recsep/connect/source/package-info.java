/** The source connector, which reads files as tagged lines. */
@NullMarked
package io.recsep.connect.source;

import org.jspecify.annotations.NullMarked;
