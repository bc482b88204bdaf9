/** The commands that read and edit files directly. */
@NullMarked
package io.recsep.cli.files;

import org.jspecify.annotations.NullMarked;
