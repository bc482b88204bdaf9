/** {@code recsep run}: the real connectors on an embedded broker and worker. Only this package uses Kafka. */
@NullMarked
package io.recsep.cli.run;

import org.jspecify.annotations.NullMarked;
