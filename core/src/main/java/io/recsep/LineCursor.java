package io.recsep;

import io.recsep.internal.content.Input;
import io.recsep.internal.content.InspectedInput;
import io.recsep.internal.content.ReadSettings;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.edit.PieceJoiner;
import io.recsep.internal.lines.LineScanner;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads a text line by line, or in pieces of bounded size. Closing it closes the input. */
final class LineCursor implements Closeable {
    /** A Java string cannot hold much more than this. */
    private static final int MAX_LINE_BYTES = 1000 << 20;

    final InspectedInput content;
    private final Input input;
    private final LineScanner scanner;
    private long linesRead;
    private boolean failed;

    /** Throws for a binary file. After any failure the input is closed. */
    LineCursor(Input input, ReadSettings settings, boolean gunzip) throws IOException {
        this.input = input;
        try {
            content = new InspectedInput(input, settings, InspectedInput.Need.CHARSET, gunzip);
            requireText(content, "reads it");
            scanner = content.scan();
        } catch (IOException | RuntimeException e) {
            input.close();
            throw e;
        }
    }

    /** Throws if lines would be misread. The message ends in what the caller does under {@code binaryAsText}. */
    static void requireText(InspectedInput content, String action) throws IOException {
        if (content.isBinary()) {
            throw new IOException("it is binary, not text; ReadOptions.binaryAsText() " + action + " all the same");
        }
        String unconvertible = content.detection().unconvertible();
        if (unconvertible != null) {
            throw new IOException(unconvertible);
        }
    }

    /** Returns null at the end of the text. The piece's bytes are valid until the next call. */
    @Nullable
    Piece nextPiece() throws IOException {
        if (failed) {
            throw new IOException("an earlier read failed, and text would be missing if reading went on");
        }
        failed = true; // stays set if the scanner throws
        boolean found = scanner.next(InspectedInput.PIECE_BYTES);
        failed = false;
        if (!found) {
            return null;
        }
        content.inspect(scanner, linesRead + 1);
        linesRead += scanner.continues() ? 0 : 1;
        return Piece.at(scanner);
    }

    /** Like {@link #nextPiece}, but joins the pieces of a long line. */
    @Nullable
    Piece nextLine() throws IOException {
        Piece piece = nextPiece();
        if (piece == null || !piece.continues()) {
            return piece;
        }
        PieceJoiner line = new PieceJoiner();
        for (; piece != null; piece = nextPiece()) {
            if (line.length() > MAX_LINE_BYTES) {
                failed = true;
                throw new IOException("line " + (linesRead + 1) + " is too long for a string; read it with reader()");
            }
            line.add(piece, content.encoding());
            if (!piece.continues()) {
                return line.take(piece.kind, piece.ending, content.encoding());
            }
        }
        return line.take(Piece.Completeness.UNTERMINATED, Separator.NONE, content.encoding());
    }

    long linesRead() {
        return linesRead;
    }

    @Override
    public void close() throws IOException {
        try (input) {
            content.close();
        }
    }
}
