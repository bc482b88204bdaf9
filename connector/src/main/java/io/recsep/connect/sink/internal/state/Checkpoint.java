package io.recsep.connect.sink.internal.state;

import io.recsep.internal.lines.Conversion;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that a sink knows of one partition. Every staged byte that it counts was synced before it was stored, and nothing
 * is published before a checkpoint lists the delivery.
 *
 * @param writerId the task that may still have the staged files open, or {@link #RELEASED}
 * @param sinceMillis when the sink first had the partition; 0 in format 1, which did not say
 * @param idFiles the files of closed versions' ids, oldest first
 * @param ids the closed versions' ids that are in no file yet
 * @param resumable files that were set aside for want of a line, as they stood then
 * @param times of the newest version of the latest keys, the latest last
 * @param rebuild null unless records are being read again after a rewind
 * @param removeEndedMillis when the sink's transforms were first seen to have lost their DropLines with {@code remove},
 *     which may have taken a file's start; or one of the two constants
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

    /** One that knows no complete file. */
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

    /** The files in the owner's folder that this counts on. */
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

    /**
     * A file in the owner's folder.
     *
     * @param shared a former owner may still write to it, so it is copied before it is used
     */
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
     * @param conversion the one that it began with; null in format 1, which did not say
     * @param overtaken a newer version came before it, so it is set aside when it is whole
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
     * A second reading of records that the checkpoint already accounts for.
     *
     * @param id tells it from other rebuilds, and is never 0
     * @param endOffset where the first reading had got to
     * @param unfinished its own unfinished files
     */
    public record SavedRebuild(long id, long endOffset, List<SavedUnfinishedFile> unfinished) {}

    /**
     * A growing file.
     *
     * @param length the target's length after the listed deliveries, or one of the constants
     * @param staged text that has no place in the target yet
     * @param insideLine that text ends inside a long line
     * @param generations the one written last comes last
     * @param conversion the one that the output began with; null in format 1, which did not say
     * @param firstFileId the generation whose first line the output began with; empty if it began otherwise
     * @param reset an operator has reset the sink, and no record of this log has come since
     * @param rebuildId the latest rebuild that has met this log, or 0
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
        /** Nothing has been delivered, and a file at the target is someone else's. */
        public static final long UNPUBLISHED = -1;
        /** Someone else's file is at the target, and stays. */
        public static final long SKIPPED = -2;
    }

    /**
     * A staged file that is to leave the owner's folder. It has left when its name is gone.
     *
     * @param position where in the target an append goes
     * @param reason why it is set aside
     */
    public record PublishAction(
            ActionType kind, SavedStagedFile staged, String key, String target, long position, String reason) {
        /** Stored by name. */
        public enum ActionType {
            PUBLISH,
            APPEND,
            SET_ASIDE
        }
    }
}
