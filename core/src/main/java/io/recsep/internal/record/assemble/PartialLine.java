package io.recsep.internal.record.assemble;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.edit.ByteBuilder;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.lines.LineWriter;
import io.recsep.internal.record.Checksum;
import io.recsep.internal.record.RecordHeaders;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * Passes text to the writer, and handles a line that comes in parts. If a Filter may remove the later parts, it buffers
 * the earlier ones, so that the line is written whole or not at all. If the line is sent again, a checksum shows
 * whether it still starts with the same bytes.
 */
final class PartialLine {
    final LineWriter writer;
    private Encoding encoding = Encoding.utf8();
    private ByteBuilder held = new ByteBuilder();
    private boolean holds;

    /** The checksum of the parts as they arrived, before any deferred edit. */
    private Checksum checksum = new Checksum(0);

    PartialLine(LineWriter writer) {
        this.writer = writer;
    }

    /** Sets whether later parts are buffered. A line that outgrows the buffer is written anyway. */
    void hold(boolean holds) {
        this.holds = holds;
    }

    /** Sets the charset of the text that follows. */
    void useEncoding(Encoding next) throws IOException {
        if (!next.equals(encoding)) {
            flush();
            encoding = next;
        }
        writer.source(next);
    }

    /**
     * Adds a record's new bytes of the unfinished line to the checksum, and checks the bytes that are repeated.
     *
     * @param received how many of the line's bytes came earlier; 0 if the record starts a new line
     * @param index the line's index among the record's lines
     */
    void trackParts(List<List<Piece>> lines, RecordHeaders headers, long received, int index, DoubtHandler doubts)
            throws IOException {
        if (received == 0 && headers.more == 0) {
            return;
        }
        List<Piece> pieces = index < lines.size() ? lines.get(index) : List.of();
        Piece line = pieces.isEmpty() ? Piece.of(new byte[0], Piece.Completeness.PART, Separator.NONE) : pieces.get(0);
        int repeated = (int) Math.min(line.length, Math.max(0, received - headers.part));
        if (received > 0 && headers.part == 0 && headers.holdsText() && checksum.value() != Checksum.UNKNOWN) {
            Checksum again = new Checksum(0);
            again.add(line.bytes, line.offset, repeated);
            if (again.value() != checksum.value()) {
                doubts.raise("line " + (headers.line + index) + " has come again, edited otherwise than the part of it"
                        + " that is written; a transform was changed, or has a predicate");
            }
        }
        checksum = received == 0 ? new Checksum(0) : checksum;
        checksum.add(line.bytes, line.offset + repeated, line.length - repeated);
    }

    /** @param continues whether the line goes on in a later call */
    void text(byte[] bytes, int offset, int length, boolean continues) throws IOException {
        if (holds && continues && !writer.midLine() && held.length() + (long) length <= EditStage.MAX_LINE_BYTES) {
            held.add(bytes, offset, length);
        } else {
            flush();
            writer.text(bytes, offset, length);
        }
    }

    /** The buffered parts. The bytes are not copied, so they are valid only until the buffer changes. */
    Piece heldParts() {
        return held.asPart();
    }

    void flush() throws IOException {
        if (held.length() > 0) {
            Piece start = heldParts();
            drop();
            writer.text(start.bytes, 0, start.length);
        }
    }

    void drop() {
        held = new ByteBuilder();
    }

    void save(DataOutput state) throws IOException {
        state.writeLong(checksum.value());
        state.writeUTF(encoding.toString());
        held.save(state);
    }

    void restore(DataInput state, boolean extended) throws IOException {
        if (!extended) {
            checksum.forget(); // release 1.0.0 saved nothing of this class
            return;
        }
        checksum = new Checksum(state.readLong());
        encoding = Encoding.parse(state.readUTF());
        held = ByteBuilder.restore(state, EditStage.MAX_LINE_BYTES);
    }
}
