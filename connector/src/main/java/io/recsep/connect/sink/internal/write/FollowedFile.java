package io.recsep.connect.sink.internal.write;

import static io.recsep.connect.sink.internal.state.Checkpoint.SavedFollowedFile.SKIPPED;
import static io.recsep.connect.sink.internal.state.Checkpoint.SavedFollowedFile.UNPUBLISHED;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.Separator;
import io.recsep.connect.sink.internal.SinkContext;
import io.recsep.connect.sink.internal.SinkSettings.OnExisting;
import io.recsep.connect.sink.internal.SinkSettings.OnGap;
import io.recsep.connect.sink.internal.publish.FileCommitter;
import io.recsep.connect.sink.internal.stage.PendingCommit;
import io.recsep.connect.sink.internal.stage.StagedFile;
import io.recsep.connect.sink.internal.state.Checkpoint;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.io.Stat;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.EndingBytes;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.assemble.FileAssembler;
import io.recsep.internal.util.Printable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;

/**
 * Writes the output of a followed log. New lines are staged, and a checkpoint fixes their position in the output before
 * they are appended, so repeating an append does no harm. Each rotation at the source starts a generation. All of them
 * go into this one file, in the order that their lines arrive, with the conversion that the file began with.
 */
final class FollowedFile extends OutputStream {
    /** For this long after a change of owner, a mount's cache may show the file shorter than the former one left it. */
    private static final long STALE_SIZE_MILLIS = 60_000;

    /** Tells whether a file found at the target before the first append is someone else's, and not this log's. */
    interface ForeignFileCheck {
        boolean isForeign(String key, String target) throws IOException;
    }

    private final SinkContext sink;
    private final PendingCommit pending;
    private final FileCommitter committer;
    private final String key;
    private final String target;
    private final GenerationProgress generations = new GenerationProgress(this);
    private Conversion conversion;
    private boolean conversionMatchesSettings = true;
    private boolean warnedOfConversion;
    private long length = UNPUBLISHED;
    private @Nullable StagedFile staged;
    private @Nullable StagedFile rejectedLines;
    private boolean insideLine;
    private long trustSizeFromMillis = Long.MIN_VALUE;
    private String firstFileId = "";
    private boolean reset;

    /** The whole log is coming again after a reset, so the existing output is treated as someone else's file. */
    private boolean replaces;

    private long rebuildId;
    private boolean rebuilt;

    FollowedFile(SinkContext sink, PendingCommit pending, FileCommitter committer, String key, String target) {
        this.sink = sink;
        this.pending = pending;
        this.committer = committer;
        this.key = key;
        this.target = target;
        this.conversion = sink.settings.conversion;
    }

    void restore(Checkpoint.SavedFollowedFile saved, boolean formerOwnerMayWrite) throws IOException {
        length = saved.length();
        trustSizeFromMillis = sink.environment.elapsedMillis() + STALE_SIZE_MILLIS;
        convert(Objects.requireNonNullElse(saved.conversion(), conversion), saved.generations());
        firstFileId = saved.firstFileId();
        reset = saved.reset();
        insideLine = saved.insideLine();
        rebuildId = saved.rebuildId();
        rebuilt = saved.rebuilt();
        if (saved.staged() != null) {
            staged = new StagedFile(pending, saved.staged(), formerOwnerMayWrite);
        }
    }

    /**
     * Continues an output that another partition has written to, from this record on. That partition may have had gaps,
     * so its progress is never used to ignore a record as a repeat.
     */
    void continueFrom(Checkpoint.SavedFollowedFile other, String fileId, RecordHeaders first) throws IOException {
        length = other.length();
        trustSizeFromMillis = sink.environment.elapsedMillis() + STALE_SIZE_MILLIS;
        convert(Objects.requireNonNullElse(other.conversion(), conversion), other.generations());
        generations.keepOnlyIfContinued(fileId, first);
    }

    /** An operator has reset the sink. The next record shows whether the log can be built again. */
    void markReset() {
        reset = true;
        rebuildId = UnfinishedFiles.NO_REBUILD;
        rebuilt = false;
    }

    boolean isMarkedReset() {
        return reset;
    }

    /**
     * Takes the first record after a reset. The output starts again if it is gone, or if all of it is about to come
     * again. Otherwise it stays, and gets only the lines that it lacks.
     *
     * @param shared another partition has written to the output too
     * @param begunAgain another partition has found the output gone since the reset, and has started it again
     */
    void afterReset(String fileId, RecordHeaders first, boolean shared, boolean begunAgain) throws IOException {
        reset = false;
        boolean whole = length < 0 || (!shared && first.startsFile() && fileId.equals(firstFileId));
        if (!committer.isBlocked(target) && (whole || begunAgain || sink.output.statOrNull(target) == null)) {
            startAgain(whole ? UNPUBLISHED : 0);
            replaces = whole;
            rebuilt = true;
        } else {
            sink.metrics.warning(
                    key,
                    "the followed file is not built again, since this partition does not bring all of it"
                            + " from its first line. It gets the lines that it lacks. To build it from what the topic has, move"
                            + " it away and reset the sink again");
        }
    }

    boolean isGone() throws IOException {
        return staged == null && !committer.isBlocked(target) && sink.output.statOrNull(target) == null;
    }

    Checkpoint.SavedFollowedFile saved() {
        return new Checkpoint.SavedFollowedFile(
                key,
                target,
                length,
                staged == null ? null : staged.saved(),
                insideLine,
                generations.saved(),
                conversion,
                firstFileId,
                reset,
                rebuildId,
                rebuilt);
    }

    /** Tells whether this rebuild writes the log again. It does only if the output was gone at its first record. */
    boolean joinsRebuild(long id) throws IOException {
        if (rebuildId != id) {
            rebuildId = id;
            rebuilt = isGone();
            if (rebuilt) {
                startAgain(0);
            } else if (length == UNPUBLISHED) {
                length = 0;
            }
        }
        return rebuilt;
    }

    /** Stages the record's lines, unless they are repeats. A rebuild may start in mid-generation, which is no gap. */
    void accept(String fileId, LineRecord record, boolean inRebuild) throws IOException {
        RecordHeaders headers = record.headers();
        if (!conversionMatchesSettings && staged == null) {
            reviewConversion();
        }
        VersionProgress known = generations.find(fileId);
        VersionProgress generation = known != null ? known : begin(fileId, record);
        FileAssembler.Sequence sequence = generation.assembler().classify(headers);
        boolean isLate = sequence == FileAssembler.Sequence.ALREADY_WRITTEN;
        VersionProgress written = isLate ? generations.gapFor(fileId, headers) : generation;
        boolean gap = sequence == FileAssembler.Sequence.GAP
                && !(inRebuild && known == null)
                && sink.settings.onGap != OnGap.ALLOW;
        if (written == null || length == SKIPPED) {
            return;
        } else if (gap && sink.settings.onGap == OnGap.FAIL) {
            throw new ConnectException(Printable.of(key) + ": " + generation.describeGap(headers));
        }
        generations.switchTo(written, sink.observer(key));
        if (gap) {
            sink.metrics.warning(
                    key,
                    "the followed file goes on, but " + generation.describeGap(headers)
                            + ". Whole lines that come late are appended then");
        } else if (GenerationProgress.overruns(written, fileId, headers)) {
            sink.metrics.warning(
                    key,
                    "line " + headers.line + " has come late, joined to lines that the followed file has already, so"
                            + " those may be in it twice. A longer record.timeout.ms on the source makes that rarer");
        }
        // Late records may be out of order too, and then a part of their gap is still open.
        if (gap || (isLate && written.assembler().classify(headers) == FileAssembler.Sequence.GAP)) {
            generations.addGap(fileId, written.assembler(), headers, conversion);
        }
        writeLines(written, record);
    }

    private void writeLines(VersionProgress generation, LineRecord record) throws IOException {
        RecordHeaders headers = record.headers();
        long before = staged == null ? 0 : staged.length();
        try {
            generation.assembler().write(record, sink.gaps(), sink.settings.chain, sink.observer(key));
        } catch (UnwritableTextException e) {
            if (staged != null) {
                staged.truncate(before);
            }
            generation.assembler().skipPast(headers);
            rejectLines(record, VersionProgress.describe(e, headers));
        }
        insideLine = headers.more > 0 && headers.follow != RecordHeaders.Follow.TAIL;
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int count) throws IOException {
        if (staged == null) {
            staged = new StagedFile(pending);
        }
        staged.write(bytes, offset, count);
        sink.counters.bytes(count);
    }

    boolean hasStagedText() {
        return staged != null || rejectedLines != null;
    }

    boolean hasWholeLines() {
        return staged != null && !insideLine;
    }

    /** Queues the staged lines for the commit, unless they end in mid-line, or the target is blocked or looks stale. */
    void queueStagedLines(ForeignFileCheck check) throws IOException {
        rejectedLines = null;
        StagedFile lines = staged;
        if (lines == null || insideLine || committer.isBlocked(target)) {
            return;
        }
        Stat stat = sink.output.statOrNull(target);
        boolean foreign = stat != null
                && (!stat.isFile() || (length == UNPUBLISHED && (replaces || check.isForeign(key, target))));
        if (foreign && length == UNPUBLISHED && sink.settings.onExisting == OnExisting.SKIP) {
            sink.metrics.skipped(key, "the file exists, and on.existing is skip");
            lines.discard();
            length = SKIPPED;
        } else if (foreign) {
            pending.publish(lines, key, target);
            length = lines.length();
        } else if (stat != null && stat.size() < length && sink.environment.elapsedMillis() < trustSizeFromMillis) {
            return;
        } else {
            // Append even if no file shows: an append creates one, but never replaces one that turns up.
            long position = stat == null ? 0 : stat.size();
            pending.append(lines, key, target, position);
            length = position + lines.length();
        }
        trustSizeFromMillis = Long.MIN_VALUE;
        staged = null;
    }

    private void startAgain(long knownLength) throws IOException {
        if (staged != null) {
            staged.discard();
            staged = null;
        }
        convert(sink.settings.conversion, List.of());
        length = knownLength;
        insideLine = false;
        firstFileId = "";
    }

    private void convert(Conversion next, List<Checkpoint.SavedProgress> known) throws IOException {
        conversion = next;
        conversionMatchesSettings = next.equals(sink.settings.conversion);
        generations.restore(known, next, sink.settings.chain);
    }

    /** The {@code output.*} settings have changed. They apply only once the old output has been moved away. */
    private void reviewConversion() throws IOException {
        if (isGone()) {
            convert(sink.settings.conversion, generations.saved());
        } else if (!warnedOfConversion) {
            warnedOfConversion = true;
            sink.metrics.warning(
                    key,
                    "the followed file keeps the output.* settings that it began with, so that it is"
                            + " not half one and half another. Move it away to start one with the new settings");
        }
    }

    /** Leaves these lines out of the output. All that are left out before the next commit go into one rejected file. */
    private void rejectLines(LineRecord record, String reason) throws IOException {
        if (rejectedLines == null) {
            rejectedLines = new StagedFile(pending);
            pending.reject(rejectedLines, key, "the followed file goes on, but " + reason);
        }
        RecordHeaders headers = record.headers();
        try {
            rejectedLines.write(record.bytes());
            rejectedLines.write(
                    EndingBytes.bytes(headers.eol == null ? Separator.NONE : headers.eol, headers.encoding));
        } catch (UnwritableTextException e) { // a transform gave it text that its own charset lacks
            rejectedLines.write((record.value() + "\n").getBytes(UTF_8));
        }
    }

    private VersionProgress begin(String fileId, LineRecord record) throws IOException {
        record.checkConverter();
        VersionProgress generation = generations.begin(fileId, conversion);
        if (generations.isEmpty() && record.headers().startsFile()) {
            firstFileId = fileId;
        } else if (generations.isEmpty()) {
            length = 0; // the log's first lines did not come, so assume that a file at the target has them
            if (sink.output.statOrNull(target) != null) {
                generation.assembler().omitBom();
            }
        }
        return generation;
    }
}
