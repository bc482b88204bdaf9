/**
 * A source and a sink that do nothing of their own. They show how fast Connect can carry line mode's records, and so how
 * much is left for recsep to gain.
 */
@NullMarked
package io.recsep.bench.bare;

import org.jspecify.annotations.NullMarked;
