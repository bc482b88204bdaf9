/**
 * A task's JMX bean, and its log lines about files. May use core. Start at
 * {@link io.recsep.connect.common.metrics.TaskMetrics}.
 */
@NullMarked
package io.recsep.connect.common.metrics;

import org.jspecify.annotations.NullMarked;
