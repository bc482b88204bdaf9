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
 * Writes one file's lines with a {@link Conversion}. Text stays bytes unless the charset changes. It buffers nothing,
 * and its state can be saved between any two calls.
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

    /** Says what the text from here on is in; UTF-8 until then. */
    public void source(Encoding encoding) {
        if (!encoding.equals(source)) {
            source = encoding;
            target = forcedTarget == null ? encoding : forcedTarget;
            cachedEnding = Separator.NONE;
            cachedEndingBytes = new byte[0];
        }
    }

    /** Starts the file. A charset named without its byte order, such as UTF-16, gets a BOM unless that is removed. */
    public void begin(boolean hadBom) throws IOException {
        Charset asked = conversion.charset();
        boolean wanted = hadBom || (asked != null && !asked.equals(target.charset()));
        if (conversion.bom() == Presence.ADD || (conversion.bom() == Presence.ORIGINAL && wanted)) {
            out.write(target.bom());
        }
    }

    /**
     * Writes a line's text, or a part of it that is cut between characters.
     *
     * @throws UnwritableTextException if the charset changes and something would be lost
     */
    public void text(byte[] bytes, int offset, int length) throws IOException {
        if (length == 0) {
            return;
        }
        releaseEnding();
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
     * Ends a line that was terminated, with the ending that it had or the one asked for.
     *
     * @param ending {@link Separator#NONE} for a line of fixed length
     */
    public void end(Separator ending) throws IOException {
        releaseEnding();
        lastEnding = conversion.separator() == null ? ending : conversion.separator();
        midLine = false;
        endingHeld = true;
        if (conversion.finalEnding() != Presence.REMOVE) {
            releaseEnding();
        }
    }

    /** Ends the file. An added final ending is {@link #usualEnding}; an empty file gets none. */
    public void finish() throws IOException {
        if (midLine && conversion.finalEnding() == Presence.ADD) {
            end(usualEnding());
        }
    }

    /** The ending for a line that has none of its own: the one asked for, the line before's, or the platform's. */
    public Separator usualEnding() {
        if (conversion.separator() != null) {
            return conversion.separator();
        }
        return lastEnding.isNone() ? Separator.platform() : lastEnding;
    }

    /** Tells whether text has been written since the last ending. */
    public boolean midLine() {
        return midLine;
    }

    /** Tells whether the latest line was given an ending. One of a fixed length has none. */
    public boolean hasEndedLine() {
        return !lastEnding.isNone();
    }

    public void save(DataOutput state) throws IOException {
        state.writeUTF(source.charset().name());
        state.writeUTF(lastEnding.text());
        state.writeBoolean(endingHeld);
        state.writeBoolean(midLine);
    }

    public void restore(DataInput state) throws IOException {
        source(Encoding.of(Charset.forName(state.readUTF())));
        lastEnding = Separator.of(state.readUTF());
        endingHeld = state.readBoolean();
        midLine = state.readBoolean();
    }

    /** Writes an ending that was held back because it might have been the final one. */
    public void releaseEnding() throws IOException {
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
