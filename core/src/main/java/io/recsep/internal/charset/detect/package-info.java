/**
 * Finds a file's charset from its bytes, and whether it is binary. May use {@code charset}. Start at
 * {@link io.recsep.internal.charset.detect.CharsetDetector}.
 */
@NullMarked
package io.recsep.internal.charset.detect;

import org.jspecify.annotations.NullMarked;
