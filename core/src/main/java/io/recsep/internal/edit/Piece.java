package io.recsep.internal.edit;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.lines.LineScanner;
import io.recsep.internal.lines.LineWriter;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A line, or a part of a long one, as a range of a shared array. To keep it after a call, {@link #copy} it. */
public final class Piece {
    public enum Completeness {
        /** The line goes on in the next piece. */
        PART,
        /** The line ends here. A line of fixed length does so with no ending. */
        TERMINATED,
        /** The file ends here, in the middle of a line. */
        UNTERMINATED
    }

    /** Past this length, copies of a line are worth avoiding. */
    static final int LONG_BYTES = 1 << 20;

    static final Piece EMPTY = of(new byte[0], Completeness.UNTERMINATED, Separator.NONE);

    public final byte[] bytes;
    public final int offset;
    public final int length;
    public final Completeness kind;
    public final Separator ending;
    /** How these very bytes are read, where that varies from line to line. Null means the file's encoding. */
    public final @Nullable Encoding encoding;

    public Piece(byte[] bytes, int offset, int length, Completeness kind, Separator ending) {
        this(bytes, offset, length, kind, ending, null);
    }

    public Piece(
            byte[] bytes, int offset, int length, Completeness kind, Separator ending, @Nullable Encoding encoding) {
        this.encoding = encoding;
        this.bytes = bytes;
        this.offset = offset;
        this.length = length;
        this.kind = kind;
        this.ending = ending;
    }

    public static Piece of(byte[] bytes, Completeness kind, Separator ending) {
        return new Piece(bytes, 0, bytes.length, kind, ending);
    }

    /** The scanner's current piece, valid until the scanner moves. */
    public static Piece at(LineScanner scanner) {
        Completeness kind = scanner.terminated()
                ? Completeness.TERMINATED
                : scanner.continues() ? Completeness.PART : Completeness.UNTERMINATED;
        return new Piece(
                scanner.buffer(), scanner.offset(), scanner.textLength(), kind, scanner.ending(), scanner.encoding());
    }

    public boolean continues() {
        return kind == Completeness.PART;
    }

    public boolean terminated() {
        return kind == Completeness.TERMINATED;
    }

    /** A line that had no ending may stop in a shifted run, which is then closed before the ending. */
    public Piece terminatedBy(Separator other) {
        if (encoding == null || !encoding.hasShifts() || !ending.isNone() || other.isNone()) {
            return new Piece(bytes, offset, length, Completeness.TERMINATED, other, encoding);
        }
        ByteBuilder closed = new ByteBuilder();
        closed.add(bytes, offset, length);
        closed.add(encoding.after(bytes, offset, length).shiftBefore(other.text()));
        return closed.take(Completeness.TERMINATED, other).in(encoding);
    }

    /** Returns the piece without its first {@code count} bytes. */
    public Piece skip(int count) {
        if (count == 0) {
            return this;
        }
        Encoding rest = encoding == null ? null : encoding.after(bytes, offset, count);
        return new Piece(bytes, offset + count, length - count, kind, ending, rest);
    }

    /** The same bytes, read in this encoding. */
    public Piece in(@Nullable Encoding other) {
        return new Piece(bytes, offset, length, kind, ending, other);
    }

    /** The piece's own encoding, or else the file's. */
    public Encoding encodingOr(Encoding ofFile) {
        return encoding == null ? ofFile : encoding;
    }

    /** Decodes the piece in its own encoding, or else in the file's. */
    public String decode(Encoding ofFile) {
        return encodingOr(ofFile).decode(bytes, offset, length);
    }

    /** Like {@link #decode}, but a long piece is decoded as it is read. The text is valid as long as the piece is. */
    CharSequence text(Encoding ofFile) {
        return length > LONG_BYTES ? new SegmentedText(this, encodingOr(ofFile)) : decode(ofFile);
    }

    /** The same text in another charset. Invalid bytes become U+FFFD. */
    public Piece transcoded(Encoding from, Encoding to) throws UnwritableTextException {
        return of(to.encode(decode(from)), kind, ending);
    }

    /** Returns the piece with an array of its own. */
    public Piece copy() {
        return of(Arrays.copyOfRange(bytes, offset, offset + length), kind, ending)
                .in(encoding);
    }

    public void writeTo(LineWriter writer) throws IOException {
        if (encoding != null) {
            writer.source(encoding);
        }
        writer.text(bytes, offset, length);
        if (terminated()) {
            writer.end(ending);
        }
    }
}
