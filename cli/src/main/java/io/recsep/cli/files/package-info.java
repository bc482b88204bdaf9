/**
 * The commands that read or edit files: {@code detect}, {@code count}, {@code convert} and the other edits. May use
 * core, {@code console} and {@code git}, and no Kafka. Start at {@link io.recsep.cli.files.FileCommand}.
 */
@NullMarked
package io.recsep.cli.files;

import org.jspecify.annotations.NullMarked;
