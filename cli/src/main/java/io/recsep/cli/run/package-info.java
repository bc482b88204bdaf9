/**
 * {@code recsep run}: the two connectors on an embedded worker, and an embedded broker unless one is given. May use
 * core, the connector module, {@code console} and Kafka. Start at {@link io.recsep.cli.run.Pipeline}.
 */
@NullMarked
package io.recsep.cli.run;

import org.jspecify.annotations.NullMarked;
