/**
 * The benchmarks that {@code bench/run} starts. Most time recsep against another program, its peer, in the same run.
 * May use core, the transforms and the e2e harness. Start at {@link io.recsep.bench.Bench}.
 */
@NullMarked
package io.recsep.bench;

import org.jspecify.annotations.NullMarked;
