/**
 * Writes a file's new version for the library: atomically, with its permissions and backup. It also walks trees. May
 * use {@code io}, {@code content} and {@code util}. Start at {@link io.recsep.internal.rewrite.Rewrite}.
 *
 * <p>Content, renames, links and syncs go through {@code Disk}, so that tests can fail each of them. These go around
 * it: creating a private file; permissions, owners, ACLs and other attributes; the type of a mount; writing to a pipe
 * or device; and checks that follow symbolic links, such as whether a path is a folder. {@code Disk} exists to simulate
 * faults under a connector task, and no task calls this package itself, as {@code LayersTest} in cli checks. {@code
 * TaskEnvironment} offers a task {@code PrivateFile} and {@code FileSystemTypes}, behind methods that tests replace.
 */
@NullMarked
package io.recsep.internal.rewrite;

import org.jspecify.annotations.NullMarked;
