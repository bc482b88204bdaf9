package io.recsep.internal.record.assemble;

import io.recsep.Separator;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.lines.EndingBytes;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Recognises repeats by byte position, for followed records that a timeout may have ended. Line numbers cannot do that.
 * Say that record 5 went after a pause, and its late stack trace as record 6. If both are sent again after a crash,
 * there is no pause, so they come as one record 5, and all later numbers are lower by one.
 */
final class PositionTracker {
    /** The position in the source's file up to which records have been taken, or 0 if the latest did not say. */
    private long next;

    /** Tells whether this record can be placed by its position. If not, its line number decides. */
    boolean places(RecordHeaders headers) {
        return next > 0 && headers.to > 0;
    }

    FileAssembler.Sequence classify(RecordHeaders headers) {
        if (headers.from > next) {
            return FileAssembler.Sequence.GAP;
        }
        return headers.to > next ? FileAssembler.Sequence.NEXT : FileAssembler.Sequence.ALREADY_WRITTEN;
    }

    /** How many of the record's first bytes have been taken already. It is negative after a gap. */
    long repeatedBytes(RecordHeaders headers) {
        return next - headers.from;
    }

    /** Returns a copy of the record without its repeated bytes, or null if a transform has made them hard to tell. */
    @Nullable
    LineRecord withoutRepeat(LineRecord record) throws UnwritableTextException {
        RecordHeaders headers = record.headers().copy();
        long repeated = repeatedBytes(headers);
        if (repeated == 0) {
            return new LineRecord(headers, record.value());
        } else if (headers.edited || headers.layout != null || headers.bomInValue || headers.eol == null) {
            return null;
        }
        byte[] text = record.bytesOrUtf8();
        byte[] ending = EndingBytes.bytes(headers.eol, headers.encoding);
        if (text.length + ending.length != headers.to - headers.from) {
            return null;
        }
        int ofText = (int) Math.min(repeated, text.length);
        int ofEnding = (int) repeated - ofText;
        if (ofEnding > 0) { // as when CR was sent as the ending, and it has become CRLF
            headers.eol = Separator.of(headers.encoding.decode(ending, ofEnding, ending.length - ofEnding));
        }
        headers.from = next;
        headers.part += ofText;
        headers.encoding = headers.encoding.after(text, 0, ofText);
        return LineRecord.of(headers, text, ofText, text.length - ofText, false);
    }

    void skipPast(RecordHeaders headers) {
        next = headers.to;
    }

    void forget() {
        next = 0;
    }

    boolean isKnown() {
        return next > 0;
    }

    void save(DataOutput state) throws IOException {
        state.writeLong(next);
    }

    void restore(DataInput state) throws IOException {
        next = state.readLong();
    }
}
