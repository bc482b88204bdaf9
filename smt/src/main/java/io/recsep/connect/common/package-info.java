/**
 * What the connectors and the transforms share. It is in this module because the connector module builds on it. May use
 * core. Start at {@link io.recsep.connect.common.ConnectRecords}.
 */
@NullMarked
package io.recsep.connect.common;

import org.jspecify.annotations.NullMarked;
