/**
 * What source and sink tasks share: their disk, clock and randomness, their configs, retry delays and digests. May use
 * core. Start at {@link io.recsep.connect.common.task.TaskEnvironment}.
 */
@NullMarked
package io.recsep.connect.common.task;

import org.jspecify.annotations.NullMarked;
