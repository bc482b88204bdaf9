package io.recsep.connect.source.internal.complete;

import static java.util.Objects.requireNonNull;

import io.recsep.Warning;
import io.recsep.connect.source.internal.SourceContext;
import io.recsep.connect.source.internal.emit.Acks;
import io.recsep.connect.source.internal.emit.PollBatch;
import io.recsep.internal.content.Compression;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordSplitter;
import io.recsep.internal.record.SplitCursor;
import io.recsep.internal.record.SplitPlan;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;

/**
 * Splits one version of a file into records, from any cursor on. Records stay in the batch only if the file proves to
 * be unchanged after they were read.
 */
final class FileRecordReader implements Closeable {
    private static final int SKIP_STEP_BYTES = 1 << 20;

    /** The file's bytes are not those that were inspected, though its size and times are. */
    static final class ContentChangedException extends IOException {
        ContentChangedException() {
            super("its content changed while it was read");
        }
    }

    private final SourceContext source;
    private final InputFile file;
    private final OpenInput input;
    private final FileVersion version;
    private final AckEvidence evidence;
    private final Map<String, String> partition;
    private final SplitPlan plan;
    private final Acks acks;
    private final HashingInput raw;
    private final InputStream content;
    private final RecordSplitter splitter;
    private long toSkip;
    private final Set<Warning.Kind> warned = EnumSet.noneOf(Warning.Kind.class);

    FileRecordReader(SourceContext source, InputFile file, OpenInput input, FileOffset start, Acks acks) {
        SplitCursor from = start.cursor();
        this.source = source;
        this.file = file;
        this.input = input;
        this.version = start.version();
        this.evidence = start.evidence();
        this.acks = acks;
        partition = FileOffset.partition(file.name);
        plan = version.plan(file.name, source.settings().recordOptions);
        Compression compression = version.contents().compression();
        boolean seeks = compression == Compression.NONE
                && from.position() > version.contents().bomLength();
        toSkip = seeks ? 0 : from.position();
        raw = input.from(seeks ? from.position() : 0);
        content = compression.expand(raw, Integer.MAX_VALUE);
        splitter = new RecordSplitter(content, plan, from, RecordSplitter.Extent.COMPLETE, source.counters());
    }

    /** Returns true after the last record. A failure leaves the batch and the file's offset as they were. */
    boolean step(PollBatch batch) throws IOException {
        if (toSkip > 0) {
            long skipped = Math.min(toSkip, SKIP_STEP_BYTES);
            content.skipNBytes(skipped);
            toSkip -= skipped;
            batch.addCost(skipped / FileInspector.READ_COST_DIVISOR);
            return false;
        }
        int before = batch.size();
        long start = splitter.cursor().position();
        try {
            FileOffset reached = addRecords(batch);
            input.requireUnchanged();
            if (raw.contradicts(version.contents().hash()) || endsWithOtherBytes(reached)) {
                throw new ContentChangedException();
            }
            file.recordsSent(reached, acks);
            source.counters().bytes(reached.cursor().position() - start);
            return reached.state() == FileOffset.SendState.DONE;
        } catch (IOException e) {
            batch.truncate(before);
            throw e;
        } finally {
            source.reportDoubts(file.name, warned);
        }
    }

    @Override
    public void close() throws IOException {
        content.close();
    }

    /**
     * Catches other bytes in a resumed file. This reader has not hashed its start, but the checksum in the offset
     * covers all that was sent.
     */
    private boolean endsWithOtherBytes(FileOffset reached) {
        long checksum = reached.cursor().checksum();
        return reached.state() == FileOffset.SendState.DONE
                && checksum != SplitCursor.NO_CHECKSUM
                && version.contents().compression() == Compression.NONE
                && source.settings().recordOptions.skipLines() == 0
                && checksum != HashingInput.crc32cIn(version.contents().hash());
    }

    private FileOffset addRecords(PollBatch batch) throws IOException {
        FileOffset reached;
        do {
            LineRecord record = requireNonNull(splitter.next(), "a complete file has a last record");
            if (record.headers().startsFile()) {
                record.headers().changedMillis =
                        Math.floorDiv(version.attributes().changedNanos(), 1_000_000);
                record.headers().seenMillis = source.environment().epochMillis();
            }
            record.headers().keep = version.contents().keep();
            record.headers().removeEarlier = evidence.hadRemoveTransform() && !source.settings().removesLines;
            FileOffset.SendState state =
                    record.headers().last ? FileOffset.SendState.DONE : FileOffset.SendState.READING;
            reached = new FileOffset(version, splitter.cursor(), state, evidence);
            batch.add(partition, reached.stored(acks), plan.key(), record, acks);
        } while (reached.state() == FileOffset.SendState.READING && !batch.isFull());
        return reached;
    }
}
