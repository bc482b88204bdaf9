package io.recsep.internal.record.assemble;

import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.assemble.FileAssembler.Gaps;
import io.recsep.internal.record.assemble.FileAssembler.Sequence;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The place in a file that must come next: a line, a byte within it, and the byte position if the records state one. It
 * tells how a record lies to that place. Where the position and the line number disagree, the position is right.
 */
final class AssemblyCursor {
    private final PositionTracker positions = new PositionTracker();
    private long line = 1;
    private long part;

    /** The number of the first line that has not been written to its end. */
    long line() {
        return line;
    }

    /** How many bytes of that line have come. */
    long part() {
        return part;
    }

    /** The position in the source's file, or 0 if the latest record did not state one. */
    long position() {
        return positions.next();
    }

    boolean isInsideLine() {
        return part > 0;
    }

    /** The line alone cannot tell, since {@link #alignWith} may set it back to 1. */
    boolean isAtStart() {
        return line == 1 && part == 0 && position() == 0;
    }

    Sequence classify(RecordHeaders headers) {
        if (positions.places(headers)) {
            return positions.classify(headers);
        } else if (isAhead(headers.line, headers.part) && !(isAtStart() && headers.startsFile())) {
            return Sequence.GAP;
        }
        return isAhead(headers.lineAfter(), headers.more) ? Sequence.NEXT : Sequence.ALREADY_WRITTEN;
    }

    RecordArrival arrival(RecordHeaders headers, Gaps gaps) {
        if (classify(headers) != Sequence.GAP) {
            return isAtStart() ? RecordArrival.FIRST : RecordArrival.NEXT;
        }
        return !isAtStart()
                ? RecordArrival.AFTER_GAP
                : gaps == Gaps.ALLOWED ? RecordArrival.FIRST_KEPT : RecordArrival.START_LOST;
    }

    /** How many of a record's lines have already been written to their end, and must be skipped. */
    int repeatedLines(RecordHeaders headers) {
        return (int) Math.max(0, line - headers.line);
    }

    /** How many bytes of a line or a part must be skipped, since they came in parts that were split at other places. */
    int repeatedBytes(RecordHeaders headers, byte[] bytes) {
        return (int) Math.min(bytes.length, headers.line == line ? Math.max(0, part - headers.part) : 0);
    }

    /**
     * Adopts the record's line number if its position contradicts ours, and returns what is new in the record. Returns
     * null, and changes nothing, if the record overlaps the output and its new bytes cannot be told.
     */
    @Nullable
    LineRecord alignWith(LineRecord record) throws UnwritableTextException {
        RecordHeaders headers = record.headers();
        if (!positions.places(headers)) {
            return record;
        }
        long repeated = positions.repeatedBytes(headers);
        if (repeated < 0) {
            line = isAhead(headers.line, headers.part) ? line : headers.line - 1;
            return record;
        } else if (headers.line == line && headers.part + repeated == part) {
            return record;
        }
        LineRecord rest = positions.withoutRepeat(record);
        return rest == null ? null : goOnWith(rest);
    }

    /** Makes all of this record what comes next: adopts its line number, and changes its headers to fit our part. */
    LineRecord goOnWith(LineRecord record) {
        RecordHeaders headers = record.headers();
        headers.more = headers.more == 0 ? 0 : part + headers.more - headers.part;
        headers.part = part;
        line = headers.line;
        return record;
    }

    /** Forgets the parts of the line that have come. */
    void leaveLine() {
        part = 0;
    }

    void skipPast(RecordHeaders headers) {
        line = headers.lineAfter();
        part = headers.more;
        positions.skipTo(headers.to);
    }

    /** Remembers how the record ends that was just passed. The text is its value's bytes. */
    void noteEnd(RecordHeaders headers, byte[] text) throws UnwritableTextException {
        positions.noteEnd(headers, text);
    }

    /** @param position 0 if it is not known */
    void skipTo(long nextLine, long position) {
        line = nextLine;
        part = 0;
        positions.skipTo(position);
    }

    /** A checkpoint starts with the line, as in release 1.0.0, and ends with the position. */
    void saveLine(DataOutput state) throws IOException {
        state.writeLong(line);
        state.writeLong(part);
    }

    void restoreLine(DataInput state) throws IOException {
        line = state.readLong();
        part = state.readLong();
    }

    void savePosition(DataOutput state) throws IOException {
        positions.save(state);
    }

    void restorePosition(DataInput state, boolean hasLastBytes) throws IOException {
        positions.restore(state, hasLastBytes);
    }

    private boolean isAhead(long otherLine, long otherPart) {
        return otherLine > line || (otherLine == line && otherPart > part);
    }
}
