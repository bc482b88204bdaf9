package io.recsep.internal.record.assemble;

import io.recsep.Separator;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.lines.EndingBytes;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.RecordHeaders;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Recognises repeats by byte position, for followed records that a timeout may have ended. Line numbers cannot do that.
 * Say that record 5 went after a pause, and its late stack trace as record 6. If both are sent again after a crash,
 * there is no pause, so they come as one record 5, and all later numbers are lower by one.
 */
final class PositionTracker {
    private static final int LAST_BYTES = 32;
    private static final byte[] NO_BYTES = new byte[0];

    /** The position in the source's file up to which records have been taken, or 0 if the latest did not say. */
    private long next;

    /** The last bytes before {@link #next}, or none if they are not known. A record that overlaps must have them too. */
    private byte[] lastBytes = NO_BYTES;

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

    /**
     * Returns a copy of the record without its repeated bytes. Returns null if a transform has made them hard to tell,
     * or if they are not those that were taken, as when a crash has left two files with one id.
     */
    @Nullable
    LineRecord withoutRepeat(LineRecord record) throws UnwritableTextException {
        RecordHeaders headers = record.headers().copy();
        long repeated = repeatedBytes(headers);
        if (repeated == 0) {
            return new LineRecord(headers, record.value());
        } else if (headers.eol == null || !isAsRead(headers)) {
            return null;
        }
        byte[] text = record.bytesOrUtf8();
        byte[] ending = EndingBytes.bytes(headers.eol, headers.encoding);
        if (text.length + ending.length != headers.to - headers.from
                || !repeatsLastBytes(text, ending, (int) repeated)) {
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

    /** Remembers how the record ends that was just passed. The text is its value's bytes. */
    void noteEnd(RecordHeaders headers, byte[] text) throws UnwritableTextException {
        if (headers.to > 0 && headers.eol != null && isAsRead(headers)) {
            byte[] ending = EndingBytes.bytes(headers.eol, headers.encoding);
            lastBytes = bytesBefore(text.length + ending.length, text, ending);
        }
    }

    /** @param position 0 if it is not known */
    void skipTo(long position) {
        next = position;
        lastBytes = NO_BYTES;
    }

    long next() {
        return next;
    }

    void save(DataOutput state) throws IOException {
        state.writeLong(next);
        state.writeByte(lastBytes.length);
        state.write(lastBytes);
    }

    void restore(DataInput state, boolean hasLastBytes) throws IOException {
        next = state.readLong();
        lastBytes = new byte[hasLastBytes ? state.readUnsignedByte() : 0];
        state.readFully(lastBytes);
    }

    private static boolean isAsRead(RecordHeaders headers) {
        return !headers.edited && headers.layout == null && !headers.bomInValue;
    }

    private boolean repeatsLastBytes(byte[] text, byte[] ending, int repeated) {
        byte[] again = bytesBefore(repeated, text, ending);
        int count = Math.min(again.length, lastBytes.length);
        return Arrays.equals(
                again, again.length - count, again.length, lastBytes, lastBytes.length - count, lastBytes.length);
    }

    /** The last bytes before an index in a text and its ending. */
    private static byte[] bytesBefore(int index, byte[] text, byte[] ending) {
        byte[] bytes = new byte[Math.min(index, LAST_BYTES)];
        for (int filled = 0, at = index - bytes.length; at < index; at++) {
            bytes[filled++] = at < text.length ? text[at] : ending[at - text.length];
        }
        return bytes;
    }
}
