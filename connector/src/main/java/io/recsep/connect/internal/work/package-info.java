/** The sink's work folder: its layout and the forms stored in it. No Kafka class, and not public API. */
@NullMarked
package io.recsep.connect.internal.work;

import org.jspecify.annotations.NullMarked;
