/**
 * Runs a stock Kafka broker and stock Connect workers for tests and benchmarks, each in its own process, on loopback.
 * It may use Kafka's clients, Jackson and Awaitility, but no class of recsep: to this package a plugin is a folder on
 * {@code plugin.path}, and a connector is JSON for the REST API. Start reading at {@link io.recsep.e2e.harness.Cluster}.
 */
@NullMarked
package io.recsep.e2e.harness;

import org.jspecify.annotations.NullMarked;
