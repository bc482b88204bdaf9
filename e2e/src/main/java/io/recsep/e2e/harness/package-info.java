/**
 * A stock Kafka broker and stock Connect workers, each in its own process, on loopback. Nothing here knows recsep: a
 * plugin is a folder on {@code plugin.path}, and a connector is JSON for the REST API. Start with {@link
 * io.recsep.e2e.harness.Cluster}.
 */
@NullMarked
package io.recsep.e2e.harness;

import org.jspecify.annotations.NullMarked;
