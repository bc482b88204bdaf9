/**
 * {@code file.mode=follow}: sends growing logs through their rotations. May use {@code source.internal}, {@code scan}
 * and {@code emit}. Start at {@link io.recsep.connect.source.internal.follow.FollowFeed}.
 *
 * <p>A <b>log</b> is a followed path, such as {@code app.log}, which is also the key of its records. A
 * <b>generation</b> is what was written to it between two rotations. It is <b>live</b> while its file has the log's
 * name, and stays the same generation when that file is renamed, copied or compressed. It is <b>in sight</b> if the
 * latest scan found its file; one that is out of sight may still be read through an open handle.
 *
 * <p>A <b>fingerprint</b> identifies a generation under any name: hashes of its first bytes, and of the last ones that
 * were read. It is <b>weak</b> while under 1,024 bytes or only one line is known, since other files may start alike.
 *
 * <p>A scan of the folder is not atomic, so one that overlaps a rotation can miss a file or list it twice. For each
 * log, a <b>stable scan</b> is one that saw no sign of a rotation and could read all files that may be that log's.
 *
 * <p>A file's <b>time</b> is that of its last modification, in nanoseconds. {@code Millis} are by the task's clock.
 *
 * <p>The invariants, whose limits are in {@code docs/guarantees.md}:
 *
 * <ul>
 *   <li>F1. Each generation is sent once, under its log's key. A copy or an archive of it is not sent as well.
 *   <li>F2. A log's generations are sent oldest first. The wait for a missing or unreadable one is limited.
 *   <li>F3. A file is read as a generation only while it has that generation's fingerprint, so what is written after a
 *       truncation is a new generation.
 *   <li>F4. A generation's first record waits for a stable scan, or for eight unstable ones. So do new lines of a live
 *       plain file with a weak fingerprint, which could have been truncated and given the same start again.
 *   <li>F5. A file that a scan has listed, and that has lines to send, is sent or warned of, even if the task stops. An
 *       ordinary rotation warns of nothing.
 *   <li>F6. A file that is sent again after a crash gets the same id, so that the sink drops the repeats. A different
 *       generation never gets that id.
 *   <li>F7. A log has one offset. It lists every unfinished generation that is known to have text, sent or not, and
 *       drops old finished ones so that it does not grow.
 *   <li>F8. An unfinished line waits until its file has stopped changing. NULs at the end of a text file wait for ever.
 * </ul>
 */
@NullMarked
package io.recsep.connect.source.internal.follow;

import org.jspecify.annotations.NullMarked;
