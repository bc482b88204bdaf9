package io.recsep;

import io.recsep.internal.edit.Piece;
import java.io.IOException;
import java.io.Reader;
import java.util.Objects;

/** The reader behind {@link Text#reader}. It decodes a long line piece by piece, so memory is bounded. */
final class PlatformEndingReader extends Reader {
    private final LineCursor cursor;
    private final Text source;
    private String piece = "";
    private int position;

    PlatformEndingReader(LineCursor cursor, Text source) {
        this.cursor = cursor;
        this.source = source;
    }

    @Override
    public int read(char[] characters, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, characters.length);
        try {
            while (length > 0 && position == piece.length()) {
                Piece next = cursor.nextPiece();
                if (next == null) {
                    return -1;
                }
                piece = next.decode(cursor.content.encoding()) + (next.terminated() ? System.lineSeparator() : "");
                position = 0;
            }
        } catch (IOException e) {
            throw source.failure(e);
        }
        int count = Math.min(length, piece.length() - position);
        piece.getChars(position, position + count, characters, offset);
        position += count;
        return count;
    }

    @Override
    public void close() throws IOException {
        cursor.close();
    }
}
