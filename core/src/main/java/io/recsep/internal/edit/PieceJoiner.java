package io.recsep.internal.edit;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Joins the parts of a long line into one piece, and finds the encoding of the whole. */
public final class PieceJoiner {
    private ByteBuilder bytes = new ByteBuilder();
    /** The first part's own encoding, if it had one. */
    private @Nullable Encoding first;
    /** The shift state in which the line starts. */
    private int shift;

    /**
     * Adds the next part. Fails if its charset is not that of the first, unless the file is mixed. That happens when a
     * change of charset has had to leave a part with invalid bytes as it was.
     */
    public void add(Piece part, Encoding ofFile) throws UnwritableTextException {
        Encoding own = part.encoding;
        if (bytes.length() == 0) {
            first = own;
            shift = part.encodingOr(ofFile).shift();
        } else if (first != null
                && own != null
                && !ofFile.isMixed()
                && !first.charset().equals(own.charset())) {
            throw UnwritableTextException.undecodable(own.equals(ofFile) ? first : own, ofFile);
        }
        bytes.add(part);
    }

    public int length() {
        return bytes.length();
    }

    /** Returns what has been added as one piece, and starts anew, so that a long line's array can be freed. */
    public Piece take(Piece.Completeness kind, Separator ending, Encoding ofFile) {
        Piece line = bytes.take(kind, ending);
        bytes = new ByteBuilder();
        return line.in(ofFile.isMixed() ? ofFile.ofLine(line.bytes, 0, line.length, 0) : encodingAtStart(ofFile));
    }

    /** What has been added, as a part. It is valid until more is added. */
    Piece asPart(Encoding ofFile) {
        return bytes.asPart().in(encodingAtStart(ofFile));
    }

    int shift() {
        return bytes.length() == 0 ? 0 : shift;
    }

    /** Saves the bytes alone. Once restored, they are read in the file's encoding, from the {@link #shift} given. */
    void save(DataOutput state) throws IOException {
        bytes.save(state);
    }

    void restore(DataInput state, int maxLength, int savedShift) throws IOException {
        bytes = ByteBuilder.restore(state, maxLength);
        first = null;
        shift = savedShift;
    }

    private @Nullable Encoding encodingAtStart(Encoding ofFile) {
        return first == null && ofFile.hasShifts() ? ofFile.inShift(shift) : first;
    }
}
