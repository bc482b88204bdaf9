package io.recsep.internal.edit;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Builds edited lines from ranges of the original bytes and from new text, so unedited bytes stay as they were. New
 * text is written in the encoding of the line that it goes into.
 */
final class LineBuilder {
    private static final int SLICE_CHARS = 1 << 14;

    private final Encoding ofFile;
    private final int partBytes;
    private final PieceSink out;
    private final ByteBuilder bytes = new ByteBuilder();

    /** The encoding in which the line being built starts. */
    private Encoding atStart;
    /** The encoding for the next new text. */
    private Encoding atEnd;

    /** What the bytes must decode to. Null as long as they are sure to, as in UTF-8 or a single-byte charset. */
    private @Nullable StringBuilder expected;

    /** How much longer than {@link #partBytes} the current part may grow, as it could not end there. */
    private int postponedBytes;

    /** A line that grows past {@code partBytes} may be passed on in parts. */
    LineBuilder(Encoding ofFile, int partBytes, PieceSink out) {
        this.ofFile = ofFile;
        this.partBytes = ofFile.variesByLine() ? EditStage.MAX_LINE_BYTES : partBytes; // such a line is checked whole
        this.out = out;
        this.atStart = ofFile;
        this.atEnd = ofFile;
    }

    /**
     * Copies a range of the text as its original bytes, and lets new text follow in that line's encoding. A range that
     * starts inside a surrogate pair, as a group in a lookbehind can, gets the whole pair.
     */
    void copy(LineText line, int first, int to) throws IOException {
        if (first < 0) {
            return;
        }
        goOnIn(line, first);
        int from = first < to && Character.isLowSurrogate(line.text.charAt(first)) ? first - 1 : first;
        while (from < to) {
            int until = Math.min(to, from + SLICE_CHARS);
            until += until < to && Character.isLowSurrogate(line.text.charAt(until)) ? 1 : 0;
            int start = line.offsetOf(from);
            int length = Math.max(0, line.offsetOf(until) - start);
            expect(line.encoding, line.text, from, until);
            if (line.encoding.hasShifts()) {
                byte[] designators = line.encodingAt(from, start)
                        .missingDesignators(atEnd, line.piece.bytes, line.piece.offset + start, length);
                add(designators, 0, designators.length);
            }
            add(line.piece.bytes, line.piece.offset + start, length);
            from = until;
        }
        goOnIn(line, to);
    }

    /** Says where in the original the next new text goes. */
    void goOnIn(LineText line, int index) {
        if (isEmpty()) {
            atStart = line.encoding;
            atEnd = line.encoding;
        }
        if (ofFile.isMixed() || line.encoding.isMixed()) {
            atEnd = line.encoding.isMixed() ? line.innerEncodingAt(index) : line.encoding;
        }
    }

    void append(String text) throws IOException {
        byte[] encoded = atEnd.encode(text);
        expect(atEnd, text, 0, text.length());
        add(encoded, 0, encoded.length);
    }

    boolean isEmpty() {
        return bytes.length() == 0;
    }

    void emit(Piece.Completeness kind, Separator ending) throws IOException {
        Piece piece = bytes.take(kind, ending).in(atStart);
        if (expected != null) {
            piece = checkDecodesTo(expected.toString(), piece);
            expected = null;
        }
        atStart = atEnd;
        postponedBytes = 0;
        out.accept(piece);
    }

    private void expect(Encoding encoding, CharSequence text, int from, int to) {
        boolean sure = encoding.equals(atStart)
                && encoding.selfSynchronizing()
                && (encoding.isUtf8() || !(encoding.variesByLine() || ofFile.variesByLine()));
        if (expected == null && !sure) {
            expected = new StringBuilder(atStart.decode(bytes.array(), 0, bytes.length()));
        }
        if (expected != null) {
            expected.append(text, from, to);
        }
    }

    private void add(byte[] array, int offset, int length) throws IOException {
        bytes.add(array, offset, length);
        atEnd = atEnd.after(array, offset, length);
        if (bytes.length() > partBytes + postponedBytes) {
            if (bytes.length() > EditStage.MAX_LINE_BYTES || canEndPart()) {
                emit(Piece.Completeness.PART, Separator.NONE);
            } else {
                postponedBytes = bytes.length();
            }
        }
    }

    /** False if the bytes may end inside a character, or if the line has to be encoded anew. */
    private boolean canEndPart() {
        if (expected == null) {
            return true;
        }
        String text = atStart.decode(bytes.array(), 0, bytes.length());
        return !text.endsWith("\ufffd") && text.contentEquals(expected);
    }

    /**
     * An edit inside a shifted run, as in ISO-2022, changes how later bytes decode. So does joining a line of UTF-8 to
     * one in a code page. Such a line is encoded anew.
     */
    private Piece checkDecodesTo(String text, Piece built) throws UnwritableTextException {
        Encoding encoding = ofFile.isMixed() ? ofFile.ofLine(built.bytes, 0, built.length, 0) : atStart;
        boolean whole = ofFile.isMixed()
                || text.endsWith("\ufffd")
                || encoding.boundary(built.bytes, 0, built.length) == built.length;
        if (whole && encoding.readsAs(built.bytes, 0, built.length, text)) {
            return built.in(encoding);
        } else if (text.indexOf('\ufffd') >= 0) {
            throw new UnwritableTextException("the edit would run into bytes that are not " + encoding.charset()
                    + "; if the file is in another charset, name it");
        }
        Encoding anew = ofFile.isMixed() ? Encoding.utf8() : atStart;
        return Piece.of(anew.encode(text), built.kind, built.ending).in(anew);
    }
}
