/**
 * {@code file.mode=complete}: waits for each file to settle, sends it, and cleans it up. {@code InputFile} shows the
 * states of a file. {@code SendJob} sends it, {@code AckTracker} decides when it may be cleaned up, and {@code
 * CleanupJob} deletes or moves it. May use {@code source.internal}, {@code scan} and {@code emit}. Start at {@link
 * io.recsep.connect.source.internal.complete.CompleteFeed}.
 *
 * <p>The invariants of cleanup, which tests cite:
 *
 * <ul>
 *   <li>K1. A file is cleaned up only after the offset of its last record has been read back from Connect's store.
 *   <li>K2. A file stays if Kafka may have refused one of its records. An offset that was stored under {@code
 *       errors.tolerance=all} cannot rule that out, so after a restart such a file is sent again first.
 *   <li>K3. A file that went to another topic than the present one, or not to one partition in order, is sent again
 *       before its cleanup. That second try may use several partitions, and so may a transform that picks them.
 *   <li>K4. Only the file that was sent is removed. It is hashed again, and renamed to a cleanup name, where no upload
 *       can replace it. If it proves to be another file, it stays or is renamed back. A name too long for the prefix is
 *       not renamed.
 *   <li>K5. After a crash, a file under a cleanup name is finished only by the connector that renamed it, and only if
 *       that connector still cleans up and still selects the name.
 *   <li>K6. A move overwrites nothing. To another file system, the original is deleted only when its copy is in place
 *       and synced, and no draft is left.
 *   <li>K7. The offset of a cleaned file is deleted only after its removal is synced, so a power cut cannot bring the
 *       file back without its offset.
 * </ul>
 */
@NullMarked
package io.recsep.connect.source.internal.complete;

import org.jspecify.annotations.NullMarked;
