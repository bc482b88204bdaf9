package io.recsep.internal.record.assemble;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.edit.InsertedLines;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.lines.Conversion;
import io.recsep.internal.lines.LineWriter;
import io.recsep.internal.record.Checksum;
import io.recsep.internal.record.LineObserver;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordLines;
import io.recsep.internal.record.SplitCursor;
import io.recsep.internal.record.SplitHeader;
import io.recsep.internal.record.edit.TransformChain;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes the records of one version of one file as that file's bytes. Its state can be saved between records.
 *
 * <p>Records can come twice, so an {@link AssemblyCursor} keeps the place that must come next. The caller ignores a
 * record that {@link #classify} finds to be all written. A record can also overlap the output, as when lines 1 to 5 are
 * written and a block brings lines 1 to 9. {@link #write} then skips what is repeated.
 */
public final class FileAssembler {
    /** Where a record lies relative to what has been written. */
    public enum Sequence {
        /** All of it has been written, so the caller must ignore it. */
        ALREADY_WRITTEN,
        /** It holds the next bytes, perhaps after some that have been written. */
        NEXT,
        /** Something before it is missing. */
        GAP
    }

    /** What it means when records are missing. */
    public enum Gaps {
        /** They are lost. */
        UNWANTED,
        /** They were filtered out. A line is written whole or not at all, and the file starts at its first record. */
        ALLOWED
    }

    /** Flags in the saved state. Release 1.0.0 wrote only the first. */
    private static final int HAS_EDITS = 1;

    private static final int IS_EXTENDED = 2;
    private static final int HAS_GAPS = 4;
    private static final int HAS_CHAIN = 8;
    private static final int HAS_GAP_TRACKER = 16;
    private static final int HAS_POSITION = 32;
    private static final int HAS_LAST_BYTES = 64;

    private final Conversion conversion;
    private final OutputStream out;
    private final LineWriter writer;
    private final PartialLine partialLine;
    private final PlainLines plainLines;
    private final ChainTracker chains = new ChainTracker();
    private final GapTracker gapTracker = new GapTracker(chains);

    private final AssemblyCursor cursor = new AssemblyCursor();
    private Checksum checksum = new Checksum(0);
    private boolean begun;
    /** Whether records are missing that a predicate may have sent through an edit which the sink has not seen yet. */
    private boolean hasGaps;
    /** Null until a record shows that it has been through a transform. */
    private @Nullable DeferredEdits edits;

    public FileAssembler(Conversion conversion, OutputStream out) {
        this.conversion = conversion;
        this.out = out;
        this.writer = new LineWriter(conversion, out);
        this.partialLine = new PartialLine(writer);
        this.plainLines = new PlainLines(writer, conversion);
    }

    public Sequence classify(RecordHeaders headers) {
        return cursor.classify(headers);
    }

    /**
     * Writes what is new in a record that is not {@link Sequence#ALREADY_WRITTEN}. The last record ends the file.
     *
     * @param onSink the sink's own transforms, which the record has been through
     * @throws UnwritableTextException if text would be lost or a deferred edit fails; some bytes may have been written
     */
    public void write(LineRecord received, Gaps gaps, TransformChain onSink, LineObserver observer) throws IOException {
        LineRecord record = placed(received, observer);
        RecordHeaders headers = record.headers();
        RecordArrival arrival = cursor.arrival(headers, gaps);
        hasGaps |= arrival.followsGap() && !headers.tested.tests().isEmpty();
        boolean followed = headers.follow != RecordHeaders.Follow.NO;
        if (headers.edited || headers.isTransformed() || followed || arrival.followsGap()) {
            checksum.forget();
        }
        if (headers.binary) {
            byte[] bytes = record.bytes();
            int repeated = cursor.repeatedBytes(headers, bytes);
            out.write(bytes, repeated, bytes.length - repeated);
            checksum.add(bytes, repeated, bytes.length - repeated);
            skipPast(headers);
            return;
        }
        DoubtHandler doubts = new DoubtHandler(followed, observer);
        checkChain(headers, onSink, arrival, doubts);
        boolean orphanPart = gaps == Gaps.ALLOWED && arrival.followsGap() && headers.part > 0;
        if (headers.certainty == RecordHeaders.Certainty.GUESSED
                || (orphanPart && headers.certainty == RecordHeaders.Certainty.LATE)) {
            doubts.raise("a predicate could not decide once for a whole line, at or before line " + headers.line
                    + "; use the transform's own find, or DropLines in place of Filter");
        }
        if (arrival.followsGap() && cursor.isInsideLine()) {
            abandonLine(doubts);
        } else if (orphanPart && headers.more == 0) {
            observer.warning("line " + headers.line + " is left out, since a part of it is missing");
        }
        partialLine.hold(gaps == Gaps.ALLOWED && headers.follow != RecordHeaders.Follow.TAIL);
        byte[] text = writeText(record, arrival, orphanPart, doubts);
        if (orphanPart && headers.more > 0) {
            skipTo(headers.line, 0); // the line's later parts then follow a gap too, and are left out
        } else {
            skipPast(headers);
            cursor.noteEnd(headers, text);
        }
    }

    /** Registers the sink's chain before the next record, since that chain may remove every record that it gets. */
    public void expectSinkChain(TransformChain onSink) {
        if (onSink.removesLines()) {
            gapTracker.addChain(chains.chainWith(onSink));
        }
    }

    /** Tells, after the last record is written, whether the bytes received differ from those that the source sent. */
    public boolean checksumDiffers(RecordHeaders last) {
        return last.checksum != Checksum.UNKNOWN
                && checksum.value() != Checksum.UNKNOWN
                && checksum.value() != last.checksum;
    }

    /** The checksum of the bytes so far, or {@link SplitCursor#NO_CHECKSUM}. {@link #save} does not include it. */
    public long checksum() {
        return checksum.value();
    }

    /** Advances past a record, as if it had been written. */
    public void skipPast(RecordHeaders headers) {
        cursor.skipPast(headers);
    }

    /** Advances to the start of a line, as if the lines before it had been written. Its position is 0 if not known. */
    public void skipTo(long line, long position) {
        cursor.skipTo(line, position);
    }

    /** Tells whether only a part of the next line has been written. */
    public boolean isInsideLine() {
        return cursor.isInsideLine();
    }

    /** Writes no BOM, because this file's bytes follow another's in the same output. */
    public void omitBom() {
        begun = true;
    }

    /** Ends an unterminated line, so that another file's bytes can follow it. */
    public void endUnterminatedLine(LineObserver observer) throws IOException {
        if (edits != null) {
            edits.endGeneration(observer);
        }
        endIfMidLine();
        writer.writeHeldEnding();
    }

    /** The number of the first line that has not been written to its end. */
    public long nextLine() {
        return cursor.line();
    }

    /** The position in the source's file up to which records have been written, or 0 if the latest did not say. */
    public long nextPosition() {
        return cursor.position();
    }

    public void save(DataOutput state) throws IOException {
        cursor.saveLine(state);
        state.writeBoolean(begun);
        writer.save(state);
        boolean extended = edits != null || cursor.isInsideLine();
        state.writeByte((edits != null ? HAS_EDITS : 0)
                | (extended ? IS_EXTENDED : 0)
                | (hasGaps ? HAS_GAPS : 0)
                | HAS_CHAIN
                | HAS_GAP_TRACKER
                | (cursor.position() > 0 ? HAS_POSITION | HAS_LAST_BYTES : 0));
        chains.save(state);
        gapTracker.save(state);
        if (edits != null) {
            edits.save(state);
        }
        if (extended) {
            partialLine.save(state);
        }
        if (cursor.position() > 0) {
            cursor.savePosition(state);
        }
    }

    /**
     * Loads into a new assembler what {@link #save} wrote, in this release or an earlier one.
     *
     * @param outputIsEmpty true if it is known that no byte has been written
     */
    public void restore(DataInput state, long savedChecksum, boolean outputIsEmpty) throws IOException {
        checksum = new Checksum(savedChecksum);
        cursor.restoreLine(state);
        begun = state.readBoolean();
        writer.restore(state);
        int flags = state.readUnsignedByte();
        boolean extended = (flags & IS_EXTENDED) != 0;
        hasGaps = (flags & HAS_GAPS) != 0;
        if ((flags & HAS_CHAIN) != 0) {
            chains.restore(state);
        }
        if ((flags & HAS_GAP_TRACKER) != 0) {
            gapTracker.restore(state);
        } else {
            gapTracker.addChain(chains.chain());
        }
        if ((flags & HAS_EDITS) != 0) {
            edits = new DeferredEdits(partialLine, conversion, gapTracker, new TrackedEdits(chains, true, hasGaps));
            edits.restore(state, extended, outputIsEmpty);
        }
        partialLine.restore(state, extended);
        if ((flags & HAS_POSITION) != 0) {
            cursor.restorePosition(state, (flags & HAS_LAST_BYTES) != 0);
        }
    }

    /** Returns what is new in a record by its position, or all of it, on a line of its own, if that cannot be told. */
    private LineRecord placed(LineRecord record, LineObserver observer) throws IOException {
        LineRecord rest = cursor.alignWith(record);
        if (rest != null) {
            return rest;
        } else if (!record.isEmpty()) {
            observer.warning("line " + record.headers().line + " has come again with more text, and transformed or"
                    + " changed, so it is written whole and its start may be in the file twice. A longer"
                    + " record.timeout.ms on the source makes that rarer");
        }
        partialLine.flush();
        endIfMidLine();
        cursor.leaveLine();
        return cursor.goOnWith(new LineRecord(record.headers().copy(), record.value()));
    }

    /** Rejects the file or warns if a changed chain, or missing records, may have cost an edit its count. */
    private void checkChain(RecordHeaders headers, TransformChain onSink, RecordArrival arrival, DoubtHandler doubts)
            throws IOException {
        if (!chains.isUnchanged(headers, onSink)) {
            chains.update(headers, onSink, progress(), doubts);
            gapTracker.addChain(chains.chain());
        }
        if (gapTracker.needsCheck(arrival)) {
            gapTracker.checkBefore(headers, arrival, progress(), doubts);
        }
    }

    private ChainTracker.FilePoint progress() {
        boolean hasOutput = edits == null ? cursor.line() > 1 : edits.tracked.hasOutput;
        List<TrackedEdit> tracked = edits == null ? List.of() : edits.tracked.all();
        return new ChainTracker.FilePoint(cursor.line(), cursor.isAtStart(), isInsideLine(), hasOutput, tracked);
    }

    /** Handles a line whose remaining parts are missing: drops it if it is still buffered, and otherwise ends it. */
    private void abandonLine(DoubtHandler doubts) throws IOException {
        if (edits != null) {
            edits.forgetLine();
        }
        partialLine.drop();
        if (writer.midLine()) {
            doubts.raise("line " + cursor.line() + " is cut short: its rest is missing, and its start has been written."
                    + " If a Filter removed the rest, use DropLines");
            endIfMidLine();
        } else {
            doubts.observer().warning("line " + cursor.line() + " is left out, since a part of it is missing");
        }
        cursor.leaveLine();
    }

    private void endIfMidLine() throws IOException {
        if (writer.midLine()) {
            writer.end(writer.defaultEnding(), Separator.NONE);
        }
    }

    /**
     * Returns the value's bytes.
     *
     * @param orphanPart the record is a part of a line that is left out, since an earlier part is missing
     */
    private byte[] writeText(LineRecord record, RecordArrival arrival, boolean orphanPart, DoubtHandler doubts)
            throws IOException {
        RecordHeaders headers = record.headers();
        headers.keep.check(headers, conversion);
        Encoding encoding = writer.encodingOfRecord(headers.encoding, headers.plainCharset != null);
        byte[] bytes;
        try {
            bytes = record.bytes();
        } catch (UnwritableTextException e) {
            if (conversion.charset() == null) {
                throw e;
            }
            // The value was changed on the way, and the output charset may have what the file's own lacks.
            encoding = Encoding.utf8();
            bytes = encoding.encode((String) record.value());
        }
        partialLine.useEncoding(encoding);
        if (!begun) {
            writer.begin(headers.bom || headers.bomInValue || headers.bomEarlier);
            checksum.add(headers.bom ? headers.encoding.bom() : new byte[0]);
            begun = true;
        }
        boolean hidesEdits = arrival.followsGap() && chains.filtersLate();
        if (edits != null || headers.isTransformed() || !headers.endChecks.isEmpty() || hidesEdits) {
            RecordLines lines = RecordLines.read(headers, bytes, encoding);
            writeTransformed(orphanPart ? lines.withLines(List.of()) : lines, headers, arrival, doubts);
        } else if (!orphanPart) {
            writePlain(bytes, encoding, headers, doubts);
        }
        if (headers.last) {
            writer.finish(InsertedLines.defaultEnding(SplitHeader.ruleOf(headers)));
        }
        return bytes;
    }

    private void writePlain(byte[] bytes, Encoding encoding, RecordHeaders headers, DoubtHandler doubts)
            throws IOException {
        if (cursor.isInsideLine() || headers.more > 0) {
            RecordLines lines = RecordLines.read(headers, bytes, encoding);
            partialLine.trackParts(lines.sourceLines(), headers, cursor.part(), cursor.repeatedLines(headers), doubts);
        }
        if (headers.more == 0) {
            partialLine.flush();
        }
        if (headers.lines > 0 && headers.line >= cursor.line() && !cursor.isInsideLine() && conversion.keepsLines()) {
            plainLines.copyBlock(bytes, encoding, headers, doubts.observer());
            checksum.add(bytes);
        } else if (headers.lines > 0) {
            int firstNew =
                    plainLines.writeBlock(bytes, encoding, headers, cursor.line(), cursor.part(), doubts.observer());
            checksum.add(bytes, firstNew, bytes.length - firstNew);
        } else if (headers.marker == RecordHeaders.Marker.NONE) {
            int repeated = cursor.repeatedBytes(headers, bytes);
            if (repeated > 0) {
                partialLine.useEncoding(encoding.after(bytes, 0, repeated));
            }
            partialLine.text(bytes, repeated, bytes.length - repeated, headers.more > 0);
            checksum.add(bytes, repeated, bytes.length - repeated);
            if (headers.more == 0 && headers.eol != null) {
                checksum.add(headers.eol, encoding);
                plainLines.endLine(headers.line, headers.eol, headers.fixed, doubts.observer());
            }
        }
    }

    private void writeTransformed(RecordLines lines, RecordHeaders headers, RecordArrival arrival, DoubtHandler doubts)
            throws IOException {
        if (edits == null) {
            TrackedEdits tracked = new TrackedEdits(chains, !arrival.startsOutput(), hasGaps);
            edits = new DeferredEdits(partialLine, conversion, gapTracker, tracked);
        }
        // A line that came in parts may come again whole, and edited. If none of it is written, use the new version.
        long received = headers.line <= cursor.line() ? cursor.part() : 0;
        if (received > 0 && headers.part == 0 && headers.holdsText() && !writer.midLine()) {
            edits.forgetLine();
            partialLine.drop();
            received = 0;
        }
        List<List<Piece>> sourceLines = lines.sourceLines();
        partialLine.trackParts(sourceLines, headers, received, cursor.repeatedLines(headers), doubts);
        edits.begin(headers, arrival, cursor.line(), received, lines.encoding(), doubts);
        for (int index = cursor.repeatedLines(headers); headers.holdsText() && index < sourceLines.size(); index++) {
            long line = headers.line + index;
            long repeated = line == cursor.line() ? Math.max(0, received - headers.part) : 0;
            edits.startLine(line);
            for (Piece piece : sourceLines.get(index)) {
                plainLines.warnOfLoneCr(line, piece.ending, doubts.observer());
                edits.accept(piece.skip((int) Math.min(repeated, piece.length)));
                repeated = 0;
            }
        }
        edits.end(headers, cursor.line(), doubts);
    }
}
