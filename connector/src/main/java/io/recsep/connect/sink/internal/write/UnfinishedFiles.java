package io.recsep.connect.sink.internal.write;

import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.SinkSettings;
import io.recsep.connect.sink.internal.SinkSettings.OnGap;
import io.recsep.connect.sink.internal.stage.PendingCommit;
import io.recsep.connect.sink.internal.stage.StagedFile;
import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.connect.sink.internal.write.ClosedVersionIds.ClosedAs;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.MalformedRecordException;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.assemble.FileAssembler;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;

/** Builds a partition's files (not its followed logs), one version for each key, and ignores repeated records. */
public final class UnfinishedFiles {
    static final int MAX_FILES = 100_000;

    /** The rebuild id of the first pass over the records. */
    static final long NO_REBUILD = 0;

    private static final String MISMATCH =
            "it arrived with other bytes than the source sent; use the value.converter that"
                    + " the source uses, and check the transforms that are not recsep's";

    private static final String FINISHED_TOO_LATE =
            " is missing here: one source task gave it up and another finished it, probably after a worker froze."
                    + " Unless a newer version is published, drop the file again. exactly.once.support=required"
                    + " prevents this";

    private static final String STAYS_REJECTED =
            " has come again, and stays rejected. It gets another chance only if it comes from its first line, or the"
                    + " transforms show that they removed the lines before. Otherwise send it by another name";

    final ResumableRejects resumable;
    final VersionTimes times;
    private final SinkContext sink;
    private final PendingCommit pending;
    private final ClosedVersionIds closed;
    private final long rebuildId;
    private final Map<String, UnfinishedFile> byKey = new LinkedHashMap<>();

    /** Older versions that came after a newer one. They are kept apart, so that they do not displace it. */
    private final Map<String, UnfinishedFile> overtaken = new LinkedHashMap<>();

    /** The key and id of the version that is being ignored, which saves a look-up for each of its lines. */
    private List<String> ignoredVersion = List.of();

    /** The keys and ids of the versions that this task has rejected, until their last records come. */
    private final Set<List<String>> rejectedAwaitingEnd = new HashSet<>();

    /** Takes only the resumable rejects and the versions' times from the checkpoint; {@link #restore} adds files. */
    UnfinishedFiles(SinkContext sink, PendingCommit pending, ClosedVersionIds closed, long rebuildId, Checkpoint from) {
        this.sink = sink;
        this.pending = pending;
        this.closed = closed;
        this.rebuildId = rebuildId;
        this.resumable = new ResumableRejects(sink, pending, from.resumable());
        this.times = new VersionTimes(from.times());
    }

    void restore(List<Checkpoint.SavedUnfinishedFile> saved, boolean formerOwnerMayWrite) throws IOException {
        for (Checkpoint.SavedUnfinishedFile entry : saved) {
            UnfinishedFile file =
                    new UnfinishedFile(sink, entry, new StagedFile(pending, entry.staged(), formerOwnerMayWrite));
            mapFor(file).put(file.key, file);
        }
    }

    List<Checkpoint.SavedUnfinishedFile> saved() {
        return all().map(UnfinishedFile::saved).toList();
    }

    void accept(String topic, String key, String fileId, LineRecord record, long nowMillis) throws IOException {
        UnfinishedFile file = find(key, fileId);
        if (record.headers().marker == RecordHeaders.Marker.ABORT) {
            if (file != null) {
                abandon(file, "the source abandoned it");
            }
            return;
        }
        if (file != null && bringsMissingStart(key, fileId, record.headers())) {
            mapFor(file).remove(key, file);
            file.staged.discard();
            file = null;
        }
        if (file == null) {
            UnfinishedFile resumed = resume(key, fileId, record.headers());
            file = resumed != null ? resumed : begin(topic, key, fileId, record);
        }
        if (file != null) {
            file.lastRecordMillis = nowMillis;
            write(file, record);
        }
        if (record.headers().last) {
            trackEndOfRejected(key, fileId);
        }
    }

    private void trackEndOfRejected(String key, String fileId) throws IOException {
        String id = closedId(fileId);
        boolean wasTried = rejectedAwaitingEnd.remove(List.of(key, fileId));
        if (!closed.contains(key, id, ClosedAs.REJECTED) || closed.contains(key, id, ClosedAs.ENDED)) {
            return;
        } else if (!closed.contains(key, id, ClosedAs.REJECTED_TO_END)) {
            closed.add(key, id, ClosedAs.REJECTED_TO_END);
        } else if (!wasTried && sink.settings.onGap == OnGap.ALLOW) {
            sink.metrics.warning(key, "version " + Printable.of(fileId) + STAYS_REJECTED);
        }
    }

    /** Rejects the files that have had no record since this time, and tells whether there were any. */
    boolean expire(long cutoffMillis) throws IOException {
        List<UnfinishedFile> expired =
                all().filter(file -> file.lastRecordMillis < cutoffMillis).toList();
        for (UnfinishedFile file : expired) {
            rejectResumably(
                    file,
                    "line " + file.version.assembler().nextLine() + " did not come within staged.timeout.ms; if the"
                            + " last line is filtered out, set end.marker=record on the source");
        }
        return !expired.isEmpty();
    }

    /** Deletes the staged files at the end of a rebuild. The first pass has them too, or has rejected them. */
    void discardAll() throws IOException {
        for (UnfinishedFile file : all().toList()) {
            file.staged.discard();
        }
    }

    public int size() {
        return byKey.size() + overtaken.size();
    }

    public long oldestRecordMillis() {
        return all().mapToLong(file -> file.lastRecordMillis).min().orElse(Long.MAX_VALUE);
    }

    private Stream<UnfinishedFile> all() {
        return Stream.concat(byKey.values().stream(), overtaken.values().stream());
    }

    private Map<String, UnfinishedFile> mapFor(UnfinishedFile file) {
        return file.overtaken ? overtaken : byKey;
    }

    private @Nullable UnfinishedFile find(String key, String fileId) {
        UnfinishedFile file = byKey.get(key);
        if (file == null || !file.is(fileId)) {
            file = overtaken.get(key);
        }
        return file != null && file.is(fileId) ? file : null;
    }

    private @Nullable UnfinishedFile resume(String key, String fileId, RecordHeaders headers) throws IOException {
        UnfinishedFile file = byKey.containsKey(key) ? null : resumable.resume(key, fileId, headers);
        if (file != null) {
            sink.metrics.info(key, "the missing line has come, so the file goes on from what was rejected");
            byKey.put(key, file);
        }
        return file;
    }

    /** Starts a staged file for a version that is not under way, or returns null if the record is to be ignored. */
    private @Nullable UnfinishedFile begin(String topic, String key, String fileId, LineRecord record)
            throws IOException {
        RecordHeaders headers = record.headers();
        boolean atStart = headers.startsFile();
        boolean again = bringsMissingStart(key, fileId, headers);
        if (headers.last && !again && closed.contains(key, closedId(fileId), ClosedAs.ABANDONED)) {
            sink.metrics.warning(key, "version " + Printable.of(fileId) + FINISHED_TOO_LATE);
        }
        if ((!isFirst(headers) && ignoredVersion.equals(List.of(key, fileId)))
                || (!again && isRepeatOfClosedVersion(key, fileId, headers))) {
            ignoredVersion = List.of(key, fileId);
            return null;
        }
        record.checkConverter();
        String target = sink.output.target(topic, key);
        boolean mayBegin = atStart || sink.settings.onGap == OnGap.ALLOW;
        // A rebuild can start in mid-file. Ignore that rest of a file, since the first pass had all of it.
        if (rebuildId != NO_REBUILD && !atStart && (!mayBegin || sink.output.statOrNull(target) != null)) {
            ignoredVersion = List.of(key, fileId);
            return null;
        }
        ignoredVersion = List.of();
        if (!byKey.containsKey(key) && size() >= MAX_FILES) {
            throw new MalformedRecordException("this partition already has " + MAX_FILES + " unfinished files, which is"
                    + " the limit; check that each file's last record has recsep.last, or lower staged.timeout.ms");
        }
        UnfinishedFile file =
                new UnfinishedFile(sink, key, target, fileId, new StagedFile(pending), times.isOvertaken(key, headers));
        // A record from the middle of an unknown version must not displace the version under way.
        if (mayBegin) {
            UnfinishedFile older = mapFor(file).get(key);
            if (older != null) {
                abandon(older, "a newer version came");
            }
            if (again || !atStart) {
                closed.add(key, closedId(fileId), again ? ClosedAs.BEGUN_AGAIN : ClosedAs.BEGUN_LATE);
            }
            file.staged.markDirty();
            mapFor(file).put(key, file);
            if (!file.overtaken) {
                times.add(key, headers);
                resumable.forget(key);
            }
        }
        return file;
    }

    /** Tells whether this starts a version that was begun in mid-file, as happens in a partition that was added. */
    private boolean bringsMissingStart(String key, String fileId, RecordHeaders headers) {
        return headers.startsFile() && lacksStart(key, fileId);
    }

    private boolean lacksStart(String key, String fileId) {
        return closed.contains(key, closedId(fileId), ClosedAs.BEGUN_LATE)
                && !closed.contains(key, closedId(fileId), ClosedAs.BEGUN_AGAIN);
    }

    /** Tells whether a file can be built from this record on. */
    private boolean isFirst(RecordHeaders headers) {
        return sink.settings.onGap == OnGap.ALLOW ? headers.isFirstKept() : headers.startsFile();
    }

    private boolean isRepeatOfClosedVersion(String key, String fileId, RecordHeaders headers) {
        boolean atStart = isFirst(headers);
        if (closed.contains(key, closedId(fileId), ClosedAs.ENDED)) {
            if (atStart) {
                sink.metrics.info(key, "version " + Printable.of(fileId) + " came again, and is not published twice");
            }
            return true;
        }
        // A rejected version may start again, unless it has no times and so could be older than the one under way.
        boolean mayStartAgain = atStart && (headers.seenMillis != 0 || !byKey.containsKey(key));
        return closed.contains(key, fileId, ClosedAs.OVERTAKEN)
                || closed.contains(key, closedId(fileId), ClosedAs.ABANDONED)
                || (!mayStartAgain && closed.contains(key, closedId(fileId), ClosedAs.REJECTED));
    }

    private void write(UnfinishedFile file, LineRecord record) throws IOException {
        RecordHeaders headers = record.headers();
        FileAssembler assembler = file.version.assembler();
        FileAssembler.Sequence sequence = assembler.classify(headers);
        if (sequence == FileAssembler.Sequence.ALREADY_WRITTEN) {
            return; // a repeated record: its lines are already staged
        } else if (sequence == FileAssembler.Sequence.GAP && sink.settings.onGap == OnGap.FAIL) {
            throw new ConnectException(Printable.of(file.key) + ": " + file.version.describeGap(headers));
        } else if (sequence == FileAssembler.Sequence.GAP && sink.settings.onGap == OnGap.REJECT) {
            rejectResumably(file, file.version.describeGap(headers));
            return;
        }
        long before = file.staged.length();
        try {
            assembler.write(record, sink.gaps(), sink.settings.chain, sink.observer(file.key));
        } catch (UnwritableTextException e) {
            reject(file, VersionProgress.describe(e, headers));
            return;
        }
        sink.counters.bytes(file.staged.length() - before);
        if (headers.last) {
            finish(file, assembler.checksumDiffers(headers));
        }
    }

    private void finish(UnfinishedFile file, boolean mismatch) throws IOException {
        if (file.overtaken) {
            reject(
                    file,
                    "it is whole, but a newer version came before it; probably a source worker froze and woke."
                            + " If that version stays missing from the output, drop this one again."
                            + " exactly.once.support=required prevents this");
        } else if (mismatch && sink.settings.onMismatch == SinkSettings.OnMismatch.REJECT) {
            reject(file, MISMATCH + ". If they are meant to change it, set on.mismatch=warn");
        } else {
            if (mismatch) {
                sink.metrics.warning(file.key, MISMATCH + ". It is published; on.mismatch=reject rejects such a file");
            }
            close(file, ClosedAs.ENDED);
            if (rebuildId != NO_REBUILD) {
                endForFirstPass(file.key, file.version.fileId());
            }
            pending.publish(file.staged, file.key, file.target);
        }
    }

    /** Marks a version that a rebuild published as ended for the first pass too, which may never have had it. */
    private void endForFirstPass(String key, String fileId) throws IOException {
        if (!lacksStart(key, fileId) && !closed.contains(key, fileId, ClosedAs.ENDED)) {
            closed.add(key, fileId, ClosedAs.ENDED);
        }
    }

    private void rejectResumably(UnfinishedFile file, String reason) throws IOException {
        boolean begun = file.equals(byKey.get(file.key));
        reject(file, reason);
        if (begun) {
            pending.buffers.finish(file.staged);
            resumable.add(file.saved());
        }
    }

    private void reject(UnfinishedFile file, String reason) throws IOException {
        close(file, ClosedAs.REJECTED);
        if (rejectedAwaitingEnd.size() < MAX_FILES) {
            rejectedAwaitingEnd.add(List.of(file.key, file.version.fileId()));
        }
        pending.reject(file.staged, file.key, reason);
    }

    private void abandon(UnfinishedFile file, String reason) throws IOException {
        close(file, ClosedAs.ABANDONED);
        file.staged.discard();
        sink.metrics.info(
                file.key, "dropped the unfinished version " + Printable.of(file.version.fileId()) + ": " + reason);
    }

    private void close(UnfinishedFile file, ClosedAs outcome) throws IOException {
        mapFor(file).remove(file.key, file);
        if (file.overtaken) {
            closed.add(file.key, file.version.fileId(), ClosedAs.OVERTAKEN);
        } else {
            closed.add(file.key, closedId(file.version.fileId()), outcome);
        }
    }

    /** A rebuild closes versions under ids of its own, so it can publish each again and the first pass forgets none. */
    private String closedId(String fileId) {
        return rebuildId == NO_REBUILD ? fileId : fileId + "\0" + rebuildId;
    }
}
