/** The record format: files to records and back, without Kafka. Not public API. */
@NullMarked
package io.recsep.internal.format;

import org.jspecify.annotations.NullMarked;
