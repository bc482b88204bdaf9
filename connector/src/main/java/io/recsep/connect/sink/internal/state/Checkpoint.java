package io.recsep.connect.sink.internal.state;

import io.recsep.internal.lines.Conversion;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that the sink stores about one partition. A new owner recovers from this alone.
 *
 * @param writerId the task that may still have the staged files open, or {@link #RELEASED}
 * @param sinceMillis when the sink first had the partition; 0 in format 1, which did not store it
 * @param idFiles the files that hold the ids of closed versions, oldest first
 * @param ids the ids of closed versions that are in no such file yet
 * @param resumable files that were rejected for a missing line, with their progress at that time
 * @param times the times of the newest version of each recent key, the most recent key last
 * @param rebuild null unless records are being read again after a rewind
 * @param removeEndedMillis when the sink first ran without its former DropLines with {@code remove}, which may have
 *     removed a file's first records; {@link #HAS_REMOVE} while it has one; {@link #NO_REMOVE} if it never had
 */
public record Checkpoint(
        long writerId,
        long sinceMillis,
        TopicPlace place,
        List<SavedUnfinishedFile> unfinished,
        List<SavedFollowedFile> followed,
        List<PublishAction> actions,
        List<String> idFiles,
        List<Long> ids,
        List<SavedUnfinishedFile> resumable,
        List<SavedTimes> times,
        @Nullable SavedRebuild rebuild,
        long removeEndedMillis) {
    public static final long RELEASED = 0;
    public static final long NO_REMOVE = 0;
    public static final long HAS_REMOVE = Long.MAX_VALUE;
    public static final Checkpoint EMPTY = blank(0, TopicPlace.NONE, List.of());

    /** Returns a checkpoint that knows of no files but these followed ones. */
    public static Checkpoint blank(long sinceMillis, TopicPlace place, List<SavedFollowedFile> followed) {
        return new Checkpoint(
                RELEASED,
                sinceMillis,
                place,
                List.of(),
                followed,
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                null,
                NO_REMOVE);
    }

    /** The names of the files in the owner's folder that this checkpoint needs. */
    public Set<String> fileNames() {
        Set<String> names = new HashSet<>(idFiles);
        unfinished.forEach(file -> names.add(file.staged().name()));
        actions.forEach(action -> names.add(action.staged().name()));
        for (SavedFollowedFile file : followed) {
            if (file.staged() != null) {
                names.add(file.staged().name());
            }
        }
        if (rebuild != null) {
            rebuild.unfinished().forEach(file -> names.add(file.staged().name()));
        }
        return names;
    }

    /** A staged file. If it is {@code shared}, a former owner may still write to it, so it is copied before use. */
    public record SavedStagedFile(String name, long length, boolean shared) {}

    /**
     * How far one version of a file has been written.
     *
     * @param assembler the assembler's saved state, in base64
     * @param checksum of the bytes that have come, or -1 if none is to be compared
     */
    public record SavedProgress(String fileId, long nextLine, String assembler, long checksum) {}

    /**
     * A file that waits for more records.
     *
     * @param target its path below the output folder
     * @param conversion the {@code output.*} settings that it began with; null in format 1
     * @param overtaken a newer version came before it, so it is rejected when it is whole
     */
    public record SavedUnfinishedFile(
            String key,
            String target,
            SavedStagedFile staged,
            SavedProgress progress,
            long lastRecordMillis,
            @Nullable Conversion conversion,
            boolean overtaken) {}

    /** A version's {@code recsep.changed} and {@code recsep.seen}, under the digest of its key. */
    public record SavedTimes(long key, long changedMillis, long seenMillis) {}

    /**
     * A second pass over records that the checkpoint already covers, after a guessed reset of the consumer group.
     *
     * @param id distinguishes it from other rebuilds, and is never 0
     * @param endOffset the offset that the first pass had reached
     * @param unfinished the rebuild's own unfinished files
     */
    public record SavedRebuild(long id, long endOffset, List<SavedUnfinishedFile> unfinished) {}

    /**
     * The output of a followed log.
     *
     * @param length the target's length after the listed actions, or {@link #UNPUBLISHED} or {@link #SKIPPED}
     * @param staged text that has not been given a position in the target yet
     * @param insideLine that text ends inside a line that was sent in parts
     * @param generations the progress of each, with the most recently written last
     * @param conversion the {@code output.*} settings that the output began with; null in format 1
     * @param firstFileId the generation whose first line the output began with; empty if it began otherwise
     * @param reset an operator has reset the sink, and no record of this log has come since
     * @param rebuildId the latest rebuild that has had a record of this log, or 0
     * @param rebuilt that rebuild, or else the latest reset, has started the output again
     */
    public record SavedFollowedFile(
            String key,
            String target,
            long length,
            @Nullable SavedStagedFile staged,
            boolean insideLine,
            List<SavedProgress> generations,
            @Nullable Conversion conversion,
            String firstFileId,
            boolean reset,
            long rebuildId,
            boolean rebuilt) {
        /** Nothing has been written to the target yet, so a file there is someone else's. */
        public static final long UNPUBLISHED = -1;
        /** Someone else's file is at the target, and {@code on.existing=skip} keeps it. */
        public static final long SKIPPED = -2;
    }

    /**
     * What to do with a staged file once the checkpoint is stored. It is done when the staged file is gone (C3).
     *
     * @param position where in the target an append goes
     * @param reason why the file is rejected
     */
    public record PublishAction(
            ActionType kind, SavedStagedFile staged, String key, String target, long position, String reason) {
        /** Stored by name, so never rename one. {@code SET_ASIDE} rejects the file. */
        public enum ActionType {
            PUBLISH,
            APPEND,
            SET_ASIDE
        }
    }
}
