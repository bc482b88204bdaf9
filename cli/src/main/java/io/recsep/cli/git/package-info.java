/**
 * Says what git would do with a file: whether it ignores it, and with which ending it would check it out. May use core
 * and JGit. Start at {@link io.recsep.cli.git.GitRules}.
 *
 * <p>JGit parses the rules, the configuration and the index, and matches the patterns. Its {@code Repository} is never
 * opened: that runs {@code git}, writes probe files to time the file system, and saves the result in the user's home.
 */
@NullMarked
package io.recsep.cli.git;

import org.jspecify.annotations.NullMarked;
