/**
 * Writes one partition's records to staged files, and commits them. A repeated record is ignored in one of three
 * places: {@code SeekController.admit} (in {@code offsets}) if its offset is below the checkpoint's; {@code
 * UnfinishedFiles.isRepeatOfClosedVersion} if its version is finished; and {@code UnfinishedFiles.write} or {@code
 * FollowedFile.accept} if its line is already written.
 * May use {@code publish} and what that uses. Start at {@link io.recsep.connect.sink.internal.write.PartitionWriter}.
 */
@NullMarked
package io.recsep.connect.sink.internal.write;

import org.jspecify.annotations.NullMarked;
