/** Benchmarks, each beside a peer in the same run. Start them with {@code bench/run}. */
@NullMarked
package io.recsep.bench;

import org.jspecify.annotations.NullMarked;
