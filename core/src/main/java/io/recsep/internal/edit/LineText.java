package io.recsep.internal.edit;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A line as both text and bytes. It maps the text's indexes to the bytes, so an edit can keep the unedited bytes. */
public final class LineText {
    final Piece piece;
    final CharSequence text;
    /** The line's own encoding. */
    final Encoding encoding;

    private final Encoding ofFile;
    private @Nullable SegmentedText segments;

    /** The text is what the piece decodes to. */
    public LineText(Piece piece, CharSequence text, Encoding ofFile) {
        this.piece = piece;
        this.text = text;
        this.encoding = piece.encodingOr(ofFile);
        this.ofFile = ofFile;
        this.segments = text instanceof SegmentedText known ? known : null;
    }

    /** Encodes a new text for this line. The prefix and suffix that did not change keep their original bytes. */
    public Piece rewrite(String other) throws IOException {
        if (other.contentEquals(text)) {
            return piece.in(encoding);
        }
        int shorter = Math.min(text.length(), other.length());
        int head = 0;
        while (head < shorter && text.charAt(head) == other.charAt(head)) {
            head++;
        }
        head -= head > 0 && Character.isHighSurrogate(text.charAt(head - 1)) ? 1 : 0;
        int tail = 0;
        while (head + tail < shorter
                && text.charAt(text.length() - 1 - tail) == other.charAt(other.length() - 1 - tail)) {
            tail++;
        }
        tail -= tail > 0 && Character.isLowSurrogate(text.charAt(text.length() - tail)) ? 1 : 0;
        PieceJoiner parts = new PieceJoiner();
        LineBuilder builder = new LineBuilder(ofFile, EditStage.MAX_LINE_BYTES, part -> parts.add(part, ofFile));
        builder.copy(this, 0, head);
        builder.append(other.substring(head, other.length() - tail));
        builder.copy(this, text.length() - tail, text.length());
        builder.emit(Piece.Completeness.UNTERMINATED, Separator.NONE);
        return parts.take(piece.kind, piece.ending, ofFile);
    }

    /** The offset, within the piece, of the first byte of the character at this index. */
    int offsetOf(int index) {
        if (index == text.length()) {
            return piece.length;
        } else if (index == 0 || encoding.unit() == 2 || text.length() * encoding.unit() == piece.length) {
            return index * encoding.unit();
        } else if (encoding.unit() == 1 && piece.length <= SegmentedText.SEGMENT_BYTES) {
            return encoding.byteLength(piece.bytes, piece.offset, piece.offset + piece.length, index);
        }
        return segments().offsetOf(index);
    }

    /** For a record whose lines differ in charset: the encoding of the line that holds this index. */
    Encoding innerEncodingAt(int index) {
        return piece.length == 0 ? encoding : segments().encodingNear(index);
    }

    /** The encoding in the shift state before the character at this index, whose {@link #offsetOf offset} is given. */
    Encoding encodingAt(int index, int offset) {
        return offset <= SegmentedText.SEGMENT_BYTES
                ? encoding.after(piece.bytes, piece.offset, offset)
                : segments().encodingAt(index, offset);
    }

    private SegmentedText segments() {
        if (segments == null) {
            segments = new SegmentedText(piece, encoding);
        }
        return segments;
    }
}
