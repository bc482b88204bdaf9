/**
 * The record format of docs/record-format.md, and the splitting of a file into records. A record holds a line, a
 * <i>block</i> of whole lines or a <i>part</i> of a long line. The file {@code a\r\nb} becomes the value {@code a} with
 * line=1 and eol=crlf, and the value {@code b} with line=2, eol=none and last=true.
 *
 * <p>May use {@code charset}, {@code lines} and {@code edit}. Start at {@link io.recsep.internal.record.RecordHeaders}.
 */
@NullMarked
package io.recsep.internal.record;

import org.jspecify.annotations.NullMarked;
