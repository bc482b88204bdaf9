/**
 * Declares, parses and validates settings, for the connectors and the transforms alike. May use core. Start at
 * {@link io.recsep.connect.common.config.ConfigBuilder}.
 */
@NullMarked
package io.recsep.connect.common.config;

import org.jspecify.annotations.NullMarked;
