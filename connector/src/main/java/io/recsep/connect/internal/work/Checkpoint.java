package io.recsep.connect.internal.work;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a sink knows of one partition. Every staged byte that it counts was synced before it was stored, and nothing
 * is published before a checkpoint lists the delivery.
 *
 * @param writer the task that may still have the staged files open, or {@link #RELEASED}
 * @param nextOffset the first Kafka offset that it does not account for
 * @param committedOffset an offset that the consumer group has passed, so that starting below it is a reset
 * @param idFiles the files of closed versions' ids, oldest first
 * @param ids the closed versions' ids that are in no file yet
 * @param interrupted files that were set aside for want of a line, as they stood then; stored only if there are any
 */
public record Checkpoint(
        long writer,
        long nextOffset,
        long committedOffset,
        List<Open> open,

        List<Followed> followed,
        List<Delivery> deliveries,
        List<String> idFiles,
        List<Long> ids,
        List<Open> interrupted) {
    public static final long RELEASED = 0;
    public static final Checkpoint EMPTY =
            new Checkpoint(RELEASED, 0, 0, List.of(), List.of(), List.of(), List.of(), List.of(), List.of());

    /**
     * A file in the owner's folder.
     *
     * @param shared a former owner may still write to it, so it is copied before it is used
     */
    public record Staged(String name, long length, boolean shared) {}

    /**
     * How far one version of a file has been written.
     *
     * @param assembler the assembler's saved state, in base64
     */
    public record Progress(String fileId, long nextLine, String assembler) {}

    /**
     * A file that waits for more records.
     *
     * @param target its path below the output folder
     */
    public record Open(String key, String target, Staged staged, Progress progress, long touchedMillis) {}

    /**
     * A growing file.
     *
     * @param length the target's length after the listed deliveries, or one of the constants
     * @param staged text that has no place in the target yet
     * @param insideLine that text ends inside a long line
     * @param generations the one written last comes last
     */
    public record Followed(
            String key,
            String target,
            long length,
            @Nullable Staged staged,
            boolean insideLine,
            List<Progress> generations) {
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
    public record Delivery(Kind kind, Staged staged, String key, String target, long position, String reason) {
        /** Stored by name. */
        public enum Kind {
            PUBLISH,
            APPEND,
            SET_ASIDE
        }
    }
}
