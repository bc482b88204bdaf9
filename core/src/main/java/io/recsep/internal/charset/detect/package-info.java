/**
 * Detects a file's charset from its bytes, and whether it is binary; docs/charsets.md lists the steps. May use {@code
 * charset}. Start at {@link io.recsep.internal.charset.detect.CharsetDetector}.
 *
 * <p>Legacy charsets are compared by <em>cost</em>: a negative log probability in nats, so costs add up and the lowest
 * wins. A <em>prior</em> is the cost before any byte is seen. The <em>head</em> is a file's first 8 KiB. A
 * <em>finding</em> is something in a file that the user must be told. A <em>join</em> is where a file goes on in
 * another code unit or byte order, such as UTF-16 after 8-bit text.
 */
@NullMarked
package io.recsep.internal.charset.detect;

import org.jspecify.annotations.NullMarked;
