package io.recsep;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.edit.LineText;
import io.recsep.internal.edit.Piece;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A line's text and its ending. It is immutable. A line that was read also keeps any bytes that encoding its text would
 * not reproduce, so writing it again loses nothing. Lines are equal if their text and ending are.
 */
public final class Line {
    private final String text;
    private final Separator ending;
    private final @Nullable Origin origin;

    private Line(String text, Separator ending, @Nullable Origin origin) {
        this.text = text;
        this.ending = ending;
        this.origin = origin;
    }

    /**
     * Returns a new line. With {@link Separator#NONE}, it gets an ending only if another line follows it or its text is
     * empty. That is the previous line's, or else the file's commonest, the next line's, or the platform's.
     */
    public static Line of(String text, Separator ending) {
        return new Line(text, ending, null);
    }

    static Line read(Piece piece, Encoding ofFile) {
        Encoding encoding = piece.encodingOr(ofFile);
        String text = piece.decode(encoding);
        Encoding ofNewText = ofFile.isMixed() ? Encoding.utf8() : ofFile;
        if (encoding.equals(ofNewText) && encoding.roundTrips(text, piece.bytes, piece.offset, piece.length)) {
            return of(text, piece.ending);
        }
        return new Line(text, piece.ending, new Origin(piece.copy().in(encoding), text, ofFile));
    }

    /** Returns the text, without the ending. Bytes that are invalid in the charset show as U+FFFD. */
    public String text() {
        return text;
    }

    /** Returns the ending, which is {@link Separator#NONE} for an unterminated last line or one of fixed length. */
    public Separator ending() {
        return ending;
    }

    /** Returns this line with other text. The start and end that the two texts share keep their original bytes. */
    public Line withText(String other) {
        return new Line(other, ending, origin);
    }

    /** Returns this line with another ending. */
    public Line withEnding(Separator other) {
        return new Line(text, other, origin);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Line that && text.equals(that.text) && ending.equals(that.ending);
    }

    @Override
    public int hashCode() {
        return 31 * text.hashCode() + ending.hashCode();
    }

    /** Returns the text and the ending. */
    @Override
    public String toString() {
        return text + ending.text();
    }

    /** Tells whether the line was read from bytes that encoding its text would not reproduce. */
    boolean hasOriginalBytes() {
        return origin != null;
    }

    /** The ending that followed the {@linkplain #hasOriginalBytes original bytes}, or else {@link Separator#NONE}. */
    Separator originalEnding() {
        return origin == null ? Separator.NONE : origin.piece().ending;
    }

    /** Like {@link #withText}, but the next change is compared with the new text, not the text that was read. */
    Line withTextReencoded(String other) {
        Line changed = withText(other);
        if (origin == null) {
            return changed;
        }
        try {
            Line reread = read(changed.encode(origin.ofFile()), origin.ofFile()).withEnding(ending);
            return reread.equals(changed) ? reread : changed;
        } catch (IOException e) {
            return changed; // writing it fails in the same way, and names the line
        }
    }

    /** Encodes the text for a file, reusing the original bytes if that file reads them in the same way. */
    Piece encode(Encoding ofFile) throws IOException {
        if (origin == null || !origin.suits(ofFile)) {
            return Piece.of(ofFile.encode(text), Piece.Completeness.UNTERMINATED, Separator.NONE);
        }
        return new LineText(origin.piece(), origin.text(), ofFile).rewrite(text);
    }

    private record Origin(Piece piece, String text, Encoding ofFile) {
        boolean suits(Encoding other) {
            Encoding own = piece.encodingOr(ofFile);
            return own.charset().equals(other.charset()) && (other.isMixed() || !own.isMixed());
        }
    }
}
