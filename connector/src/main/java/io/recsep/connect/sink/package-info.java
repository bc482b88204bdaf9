/**
 * The sink connector and its task, which rebuild files from records. In {@code internal} are the settings (and how to
 * add one); below it {@code offsets} decides which records to take, {@code write} ignores repeated ones and commits,
 * {@code stage} buffers the bytes, {@code state} stores checkpoints, and {@code publish} moves files into place.
 * May use all of those, and {@code common}. Start at {@link io.recsep.connect.sink.FileSink}.
 */
@NullMarked
package io.recsep.connect.sink;

import org.jspecify.annotations.NullMarked;
