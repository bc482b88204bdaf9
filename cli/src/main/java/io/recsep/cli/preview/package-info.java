/**
 * {@code recsep preview}: the source's own code and the transforms, run on each file in turn with no broker and a disk
 * that cannot be written. May use core, the connector module, {@code console} and Kafka Connect's classes. Start at
 * {@link io.recsep.cli.preview.Preview}.
 */
@NullMarked
package io.recsep.cli.preview;

import org.jspecify.annotations.NullMarked;
