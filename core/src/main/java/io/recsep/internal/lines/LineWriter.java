package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.lines.Conversion.Presence;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * Writes one file's lines with a {@link Conversion}: call {@link #begin}, then {@link #text} and {@link #end} for each
 * line, then {@link #finish}. Text is not decoded unless the charset changes. Not thread-safe.
 *
 * <p>It never flushes or closes the stream, and buffers nothing but the ending that {@link #end} may hold back. If the
 * stream throws, an unknown part of that call's bytes was written: discard the output, or truncate it to where {@link
 * #save} was called and {@link #restore} that state.
 */
public final class LineWriter {
    private final Conversion conversion;
    private final OutputStream out;
    private final @Nullable Encoding forcedTarget;
    private Encoding source = Encoding.utf8();
    private Encoding target;

    private Separator lastEnding = Separator.NONE;
    private boolean endingHeld;
    private boolean midLine;

    private Separator cachedEnding = Separator.NONE;
    private byte[] cachedEndingBytes = new byte[0];

    public LineWriter(Conversion conversion, OutputStream out) {
        this.conversion = conversion;
        this.out = out;
        this.forcedTarget = conversion.charset() == null ? null : Encoding.of(conversion.charset());
        this.target = forcedTarget == null ? source : forcedTarget;
    }

    /** Sets the charset of the text passed from now on. It is UTF-8 at first. */
    public void source(Encoding encoding) {
        if (!encoding.equals(source)) {
            source = encoding;
            target = forcedTarget == null ? encoding : forcedTarget;
            cachedEnding = Separator.NONE;
            cachedEndingBytes = new byte[0];
        }
    }

    /**
     * Writes the BOM, if any. A charset named without its byte order, such as UTF-16, gets one unless it is removed.
     */
    public void begin(boolean hadBom) throws IOException {
        Charset asked = conversion.charset();
        boolean wanted = hadBom || (asked != null && !asked.equals(target.charset()));
        if (conversion.bom() == Presence.ADD || (conversion.bom() == Presence.ORIGINAL && wanted)) {
            out.write(target.bom());
        }
    }

    /**
     * Writes any ending that is held back, then a line's text or a part of it that ends between characters. Does
     * nothing for a length of 0.
     *
     * @throws UnwritableTextException if the charset changes and the bytes are invalid or the new charset lacks a
     *     character. None of this text was written, but the line counts as started.
     */
    public void text(byte[] bytes, int offset, int length) throws IOException {
        if (length == 0) {
            return;
        }
        writeHeldEnding();
        midLine = true;
        if (source.charset().equals(target.charset())) {
            out.write(bytes, offset, length);
            return;
        }
        String text = source.decode(bytes, offset, length);
        if (text.indexOf('\ufffd') >= 0 && !source.wellFormed(bytes, offset, length)) {
            throw UnwritableTextException.undecodable(source, target);
        }
        out.write(target.encode(text));
    }

    /**
     * Ends a terminated line with its own ending, or with the conversion's. If the final ending is to be removed, the
     * ending is held back until more follows.
     *
     * @param ending {@link Separator#NONE} for a line of fixed length
     * @throws UnwritableTextException if the charset lacks this ending or the one held back. That ending stays held
     *     back, so the next write fails too.
     */
    public void end(Separator ending) throws IOException {
        writeHeldEnding();
        lastEnding = conversion.separator() == null ? ending : conversion.separator();
        midLine = false;
        endingHeld = true;
        if (conversion.finalEnding() != Presence.REMOVE) {
            writeHeldEnding();
        }
    }

    /**
     * Ends the file. An ending that is held back is not written. If a final ending is to be added, an unterminated last
     * line gets {@link #defaultEnding}, which can fail as in {@link #end}; an empty file gets none.
     */
    public void finish() throws IOException {
        if (midLine && conversion.finalEnding() == Presence.ADD) {
            end(defaultEnding());
        }
    }

    /** The ending for a line that has none: the conversion's, or else the previous line's, or else the platform's. */
    public Separator defaultEnding() {
        if (conversion.separator() != null) {
            return conversion.separator();
        }
        return lastEnding.isNone() ? Separator.platform() : lastEnding;
    }

    /** Tells whether text has been written since the last ending. */
    public boolean midLine() {
        return midLine;
    }

    /** False before the first {@link #end}, and after one that gave no ending, as for a line of fixed length. */
    public boolean hasEndedLine() {
        return !lastEnding.isNone();
    }

    /** Saves the writer's state, which can be done between any two calls. The conversion is not part of it. */
    public void save(DataOutput state) throws IOException {
        state.writeUTF(source.charset().name());
        state.writeUTF(lastEnding.text());
        state.writeBoolean(endingHeld);
        state.writeBoolean(midLine);
    }

    /** Reads what {@link #save} wrote. Damaged input throws and leaves the state half restored: discard the writer. */
    public void restore(DataInput state) throws IOException {
        source(Encoding.of(Charset.forName(state.readUTF())));
        lastEnding = Separator.of(state.readUTF());
        endingHeld = state.readBoolean();
        midLine = state.readBoolean();
    }

    /** Writes the ending that was held back in case it was the final one, if any. Fails as {@link #end} does. */
    public void writeHeldEnding() throws IOException {
        if (endingHeld) {
            if (!lastEnding.equals(cachedEnding)) {
                cachedEndingBytes = EndingBytes.bytes(lastEnding, target);
                cachedEnding = lastEnding;
            }
            out.write(cachedEndingBytes, 0, cachedEndingBytes.length);
            endingHeld = false;
        }
    }
}
