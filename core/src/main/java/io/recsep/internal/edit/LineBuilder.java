package io.recsep.internal.edit;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import java.io.IOException;

/** Builds edited lines from ranges of the original bytes and from new text, so unedited bytes stay as they were. */
final class LineBuilder {
    private final Encoding encoding;
    private final PieceSink out;
    private final ByteBuilder bytes = new ByteBuilder();

    /** What the bytes must decode to. Kept only for charsets in which a byte's meaning depends on those before it. */
    private final StringBuilder expected = new StringBuilder();

    LineBuilder(Encoding encoding, PieceSink out) {
        this.encoding = encoding;
        this.out = out;
    }

    /**
     * Copies a range of the text as its original bytes. A range that starts inside a surrogate pair, as a group in a
     * lookbehind can, gets the whole pair.
     */
    void copy(LineText line, int first, int to) throws IOException {
        if (first < to) {
            int from = Character.isLowSurrogate(line.text.charAt(first)) ? first - 1 : first;
            int start = line.offsetOf(from);
            bytes.add(line.piece.bytes, line.piece.offset + start, Math.max(0, line.offsetOf(to) - start));
            afterAdding(line.text, from, to);
        }
    }

    void append(String text) throws IOException {
        bytes.add(encoding.encode(text));
        afterAdding(text, 0, text.length());
    }

    boolean isEmpty() {
        return bytes.length() == 0;
    }

    void emit(Piece.Completeness kind, Separator ending) throws IOException {
        Piece piece = bytes.take(kind, ending);
        if (!encoding.selfSynchronizing()) {
            piece = checkDecodesTo(expected.toString(), piece);
            expected.setLength(0);
        }
        out.accept(piece);
    }

    private void afterAdding(String text, int from, int to) throws IOException {
        if (!encoding.selfSynchronizing()) {
            expected.append(text, from, to);
        }
        // A line that grows too long is passed on in parts.
        if (bytes.length() > EditStage.MAX_LINE_BYTES) {
            emit(Piece.Completeness.PART, Separator.NONE);
        }
    }

    /** An edit inside a shifted run, as in ISO-2022, changes how later bytes decode. Such a line is encoded anew. */
    private Piece checkDecodesTo(String text, Piece piece) throws UnwritableTextException {
        boolean unshifted = text.endsWith("\ufffd") || encoding.boundary(piece.bytes, 0, piece.length) == piece.length;
        if (unshifted && piece.decode(encoding).equals(text)) {
            return piece;
        } else if (text.indexOf('\ufffd') >= 0) {
            throw new UnwritableTextException("the edit would run into bytes that are not " + encoding
                    + "; if the file is in another charset, name it");
        }
        return Piece.of(encoding.encode(text), piece.kind, piece.ending);
    }
}
