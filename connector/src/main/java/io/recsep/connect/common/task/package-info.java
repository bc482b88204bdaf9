/**
 * What the source and the sink share: their connector's plumbing, and a task's disk, clock, retry delays and digests. May
 * use core, {@code config} and {@code chain}. Start at {@link io.recsep.connect.common.task.TaskEnvironment}.
 */
@NullMarked
package io.recsep.connect.common.task;

import org.jspecify.annotations.NullMarked;
