package io.recsep.internal.edit;

import io.recsep.Separator;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** A growing array of bytes that is not synchronized and can be read in place. */
public final class ByteBuilder {
    private byte[] array = new byte[64];
    private int length;

    public void add(byte[] bytes, int offset, int count) {
        if (count > array.length - length) {
            int grown = length + (length >> 1);
            // The longest line that an edit holds gets no room to spare.
            int roomy = length + count <= EditStage.MAX_LINE_BYTES ? Math.min(grown, EditStage.MAX_LINE_BYTES) : grown;
            array = Arrays.copyOf(array, Math.max(length + count, roomy));
        }
        System.arraycopy(bytes, offset, array, length, count);
        length += count;
    }

    public void add(byte[] bytes) {
        add(bytes, 0, bytes.length);
    }

    public void add(Piece piece) {
        add(piece.bytes, piece.offset, piece.length);
    }

    public void removeFirst(int count) {
        length -= count;
        System.arraycopy(array, count, array, 0, length);
    }

    public byte[] array() {
        return array;
    }

    public int length() {
        return length;
    }

    public byte[] toArray() {
        return Arrays.copyOf(array, length);
    }

    /** The content as a part of a line. The piece shares this builder's array. */
    public Piece asPart() {
        return new Piece(array, 0, length, Piece.Completeness.PART, Separator.NONE);
    }

    public void save(DataOutput state) throws IOException {
        state.writeInt(length);
        state.write(array, 0, length);
    }

    /** Reads what {@link #save} wrote. A length over the maximum is refused, so damage cannot exhaust the heap. */
    public static ByteBuilder restore(DataInput state, int maxLength) throws IOException {
        int length = state.readInt();
        if (length < 0 || length > maxLength) {
            throw new IOException("the saved state of an edit is damaged");
        }
        ByteBuilder restored = new ByteBuilder();
        restored.array = new byte[length];
        restored.length = length;
        state.readFully(restored.array);
        return restored;
    }

    /** Empties this builder and returns its content as a piece, which is valid until more is added. */
    public Piece take(Piece.Completeness kind, Separator ending) {
        Piece piece = new Piece(array, 0, length, kind, ending);
        length = 0;
        return piece;
    }
}
