/** Standard streams, progress, JSON and exit statuses. */
@NullMarked
package io.recsep.cli.console;

import org.jspecify.annotations.NullMarked;
