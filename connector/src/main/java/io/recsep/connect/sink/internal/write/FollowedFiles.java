package io.recsep.connect.sink.internal.write;

import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.SinkSettings;
import io.recsep.connect.sink.internal.publish.FileCommitter;
import io.recsep.connect.sink.internal.stage.PendingCommit;
import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.connect.sink.internal.state.Checkpoint.SavedFollowedFile;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Routes a partition's records to its followed logs. If partitions are added, a log may go on from another one. */
final class FollowedFiles {
    private static final int MAX_FILES = 10_000;

    private final SinkContext sink;
    private final PendingCommit pending;
    private final FileCommitter committer;

    /** Keyed by target, so that two logs share one file if the template gives them the same name. */
    private final Map<String, FollowedFile> byTarget = new LinkedHashMap<>(16, 0.75f, true);

    private @Nullable FollowedFile latest;
    private String latestKey = "";
    private String latestTopic = "";
    private boolean grown;

    FollowedFiles(SinkContext sink, PendingCommit pending, FileCommitter committer) {
        this.sink = sink;
        this.pending = pending;
        this.committer = committer;
    }

    void restore(List<SavedFollowedFile> saved, boolean formerOwnerMayWrite) throws IOException {
        for (SavedFollowedFile log : saved) {
            FollowedFile file = new FollowedFile(sink, pending, committer, log.key(), log.target());
            file.restore(log, formerOwnerMayWrite);
            byTarget.put(log.target(), file);
            grown |= log.staged() != null;
        }
    }

    List<SavedFollowedFile> saved() {
        return byTarget.values().stream().map(FollowedFile::saved).toList();
    }

    /** {@code rebuildId} names the rebuild that the record is part of, or is {@link UnfinishedFiles#NO_REBUILD}. */
    void accept(String topic, String key, String fileId, LineRecord record, long rebuildId) throws IOException {
        if (latest == null || !key.equals(latestKey) || !topic.equals(latestTopic)) {
            String target = sink.output.target(topic, key);
            FollowedFile known = byTarget.get(target);
            latest = known != null ? known : begin(key, target, fileId, record.headers());
            if (latest.isMarkedReset()) {
                boolean begunAgain =
                        elsewhere(target, log -> log.rebuilt() && log.rebuildId() == UnfinishedFiles.NO_REBUILD)
                                != null;
                latest.afterReset(fileId, record.headers(), elsewhere(target) != null, begunAgain);
            }
            latestKey = key;
            latestTopic = topic;
        }
        boolean inRebuild = rebuildId != UnfinishedFiles.NO_REBUILD;
        if (!inRebuild || latest.joinsRebuild(rebuildId)) {
            grown = true;
            latest.accept(fileId, record, inRebuild);
        }
    }

    /** Handles an operator's reset: forgets the logs whose output is gone. The others decide at their next record. */
    void reset() throws IOException {
        for (var files = byTarget.values().iterator(); files.hasNext(); ) {
            FollowedFile file = files.next();
            file.markReset();
            if (file.isGone()) {
                files.remove();
            }
        }
    }

    /** Tells whether there may be lines for {@link #queueStagedLines}. */
    boolean haveGrown() {
        return grown;
    }

    /**
     * Queues each log's staged lines for the commit, where they need not wait.
     *
     * @param readFromStart the sink has read the partition from offset 0, so it knows every output that came from it
     */
    void queueStagedLines(boolean readFromStart) throws IOException {
        grown = false;
        latest = null;
        boolean knowsAll = readFromStart || sink.settings.onExisting != SinkSettings.OnExisting.REPLACE;
        for (FollowedFile file : byTarget.values()) {
            file.queueStagedLines((key, target) -> begunElsewhere(key, target) == null && knowsAll && !anyForgotten());
            grown |= file.hasWholeLines();
        }
        for (var eldest = byTarget.values().iterator(); byTarget.size() > MAX_FILES && eldest.hasNext(); ) {
            if (!eldest.next().hasStagedText()) {
                eldest.remove();
            }
        }
    }

    private FollowedFile begin(String key, String target, String fileId, RecordHeaders first) throws IOException {
        FollowedFile file = new FollowedFile(sink, pending, committer, key, target);
        SavedFollowedFile begun = sink.output.statOrNull(target) == null ? null : begunElsewhere(key, target);
        if (begun != null) {
            file.continueFrom(begun, fileId, first);
        }
        byTarget.put(target, file);
        return file;
    }

    /** Like {@link #elsewhere}, and warns. Also asked at the first append, since the output can turn up late. */
    private @Nullable SavedFollowedFile begunElsewhere(String key, String target) throws IOException {
        SavedFollowedFile begun = elsewhere(target);
        if (begun != null) {
            sink.metrics.warning(
                    key,
                    "the followed file goes on from another partition, as it does when partitions are added or"
                            + " output.file.template gives two logs one name. Lines that the other partition has yet to"
                            + " append come out of order, and can cut a line in two that was sent in parts");
        }
        return begun;
    }

    /** Tells whether some partition may have forgotten a log, since it follows as many as it can remember. */
    private boolean anyForgotten() throws IOException {
        Predicate<Checkpoint> full = other -> other.followed().size() >= MAX_FILES;
        return byTarget.size() > MAX_FILES || PartitionFolders.findOther(sink, pending.epoch, full) != null;
    }

    /** Returns the saved state of another partition that has written to this target, or null. */
    private @Nullable SavedFollowedFile elsewhere(String target) throws IOException {
        return elsewhere(target, log -> log.length() >= 0);
    }

    private @Nullable SavedFollowedFile elsewhere(String target, Predicate<SavedFollowedFile> wanted)
            throws IOException {
        Predicate<SavedFollowedFile> match = wanted.and(log -> log.target().equals(target));
        Checkpoint found = PartitionFolders.findOther(
                sink, pending.epoch, other -> other.followed().stream().anyMatch(match));
        List<SavedFollowedFile> logs = found == null ? List.of() : found.followed();
        return logs.stream().filter(match).findFirst().orElse(null);
    }
}
