package io.recsep.internal.lines;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.Transcoder;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.lines.Conversion.Presence;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;

/**
 * Writes one file's lines with a {@link Conversion}: call {@link #begin}, then {@link #text} and {@link #end} for each
 * line, then {@link #finish}. Text is not decoded unless the conversion names a charset. Not thread-safe.
 *
 * <p>It knows the shift state of the output and that of each text, and writes a shift sequence where they differ, as
 * after a deleted line. Where no line has gone or come they never differ, so the bytes stay as they were.
 *
 * <p>It never flushes or closes the stream, and buffers nothing but the ending that {@link #end} may hold back. If the
 * stream throws, an unknown part of that call's bytes was written: discard the output, or truncate it to where {@link
 * #save} was called and {@link #restore} that state.
 */
public final class LineWriter {
    /** How much of a file's start {@link #keepDesignator} looks at. */
    public static final int DESIGNATOR_BYTES = 4;

    private static final byte[] NO_BYTES = new byte[0];

    private final Conversion conversion;
    private final OutputStream out;
    private final boolean changesCharset;
    private final boolean dropsInnerBoms;

    /** The encoding of the next text, in the shift state in which that starts. */
    private Encoding source = Encoding.utf8();

    /** The encoding of the output, in the shift state in which that ends. */
    private Encoding output;

    /** Whether the text so far came from release 1.0.0, which does not say in what shift state a line starts. */
    private boolean shiftUnstated;

    private Separator lastEnding = Separator.NONE;
    private boolean endingHeld;
    private boolean midLine;
    private long lineBytes;

    private Separator cachedEnding = Separator.NONE;
    private byte[] cachedEndingBytes = NO_BYTES;

    public LineWriter(Conversion conversion, OutputStream out) {
        this.conversion = conversion;
        this.out = out;
        this.changesCharset = conversion.charset() != null;
        this.output = conversion.charset() == null ? source : Encoding.of(conversion.charset());
        this.dropsInnerBoms = conversion.bom() == Presence.REMOVE || (changesCharset && output.bom().length == 0);
    }

    /**
     * Sets the encoding of the text passed from now on, and with it the shift state in which the next text starts. Each
     * further text goes on where the one before it ended. It is UTF-8 at first.
     */
    public void source(Encoding encoding) {
        source = encoding;
        if (!changesCharset && encoding != output && !holds(encoding)) {
            output = encoding.inShift(0);
            cachedEnding = Separator.NONE;
            cachedEndingBytes = NO_BYTES;
        }
    }

    /**
     * Returns the encoding to read a record in. One that does not state its shift state goes on where the last ended.
     * The first record that does state it is believed, so that an upgrade in mid-file adds no shift sequence.
     */
    public Encoding encodingOfRecord(Encoding named, boolean statesShift) {
        if (!named.hasShifts()) {
            return named;
        } else if (statesShift && shiftUnstated && holds(named)) {
            output = named;
        }
        shiftUnstated = !statesShift;
        Encoding latest = holds(named) ? output : source;
        return statesShift || latest.inShift(0) != named ? named : latest;
    }

    /**
     * Writes the BOM, if any. A charset named without its byte order, such as UTF-16, gets one unless it is removed. A
     * file that stays mixed gets none that it did not have.
     */
    public void begin(boolean hadBom) throws IOException {
        Charset asked = conversion.charset();
        boolean wanted = hadBom || (asked != null && !asked.equals(output.charset()));
        if (conversion.bom() == Presence.ADD
                ? hadBom || !output.isMixed()
                : conversion.bom() == Presence.ORIGINAL && wanted) {
            out.write(output.bom());
        }
    }

    /**
     * Given a file's first text before it is edited, writes the designator that ISO-2022-KR starts with. Like a BOM, it
     * then stays in front whatever becomes of the first line.
     */
    public void keepDesignator(byte[] bytes, int offset, int length) throws IOException {
        if (holds(source)) {
            byte[] designator = output.designator(bytes, offset, Math.min(length, DESIGNATOR_BYTES));
            write(designator, 0, designator.length);
        }
    }

    /**
     * Writes any ending that is held back, then a line's text or a part of it that ends between characters. Does
     * nothing for a length of 0. BOMs at the start of a line are dropped if the file's own is, or if the charset that
     * the conversion names has none.
     *
     * @throws UnwritableTextException if the conversion names a charset, and the bytes are invalid or that charset
     *     lacks a character. None of this text was written, but the line counts as started.
     */
    public void text(byte[] bytes, int offset, int length) throws IOException {
        int boms = dropsInnerBoms && !midLine ? source.leadingBoms(bytes, offset, length) : 0;
        if (length == boms) {
            return;
        }
        writeHeldEnding();
        lineBytes = midLine ? lineBytes : 0;
        midLine = true;
        if (changesCharset || source.hasShifts()) {
            convert(bytes, offset + boms, length - boms);
        } else {
            out.write(bytes, offset + boms, length - boms);
            lineBytes += length - boms;
        }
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
        end(ending, ending);
    }

    /**
     * Like {@link #end(Separator)}, for an ending that the line may not have had, and that may need a shift sequence.
     *
     * @param original the ending that the line was read with, or {@link Separator#NONE}
     */
    public void end(Separator ending, Separator original) throws IOException {
        writeHeldEnding();
        lastEnding = conversion.separator() == null ? ending : conversion.separator();
        if (source.hasShifts() || output.hasShifts()) {
            shiftAtEnding(original);
        }
        midLine = false;
        endingHeld = true;
        if (conversion.finalEnding() != Presence.REMOVE) {
            writeHeldEnding();
        }
    }

    /** As {@link #finish(Separator)}, for a file whose rule names no ending. */
    public void finish() throws IOException {
        finish(Separator.NONE);
    }

    /**
     * Ends the file. An ending that is held back is not written. If a final ending is to be added, an unterminated last
     * line gets {@link #defaultEnding}, which can fail as in {@link #end}; an empty file gets none.
     *
     * @param ofRule takes the place of the platform's ending, unless it is {@link Separator#NONE}
     */
    public void finish(Separator ofRule) throws IOException {
        if (midLine && conversion.finalEnding() == Presence.ADD) {
            end(hasEndedLine() || ofRule.isNone() ? defaultEnding() : ofRule, Separator.NONE);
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

    /** How many bytes have been written since the last ending. {@link #save} does not include it. */
    public long lineBytes() {
        return midLine ? lineBytes : 0;
    }

    /** False before the first {@link #end}, and after one that gave no ending, as for a line of fixed length. */
    public boolean hasEndedLine() {
        return !lastEnding.isNone();
    }

    /** Saves the writer's state, which can be done between any two calls. The conversion is not part of it. */
    public void save(DataOutput state) throws IOException {
        // Release 1.0.0 saved the source's charset alone, which is enough for an output that does not vary by line.
        boolean both = output.variesByLine() || source.variesByLine();
        state.writeUTF(both ? source + " " + output + " " + shiftUnstated : source.toString());
        state.writeUTF(lastEnding.text());
        state.writeBoolean(endingHeld);
        state.writeBoolean(midLine);
    }

    /** Reads what {@link #save} wrote. Damaged input throws and leaves the state half restored: discard the writer. */
    public void restore(DataInput state) throws IOException {
        String[] encodings = state.readUTF().split(" ", -1);
        source(Encoding.parse(encodings[0]));
        shiftUnstated = source.hasShifts();
        if (encodings.length == 3) {
            Encoding saved = Encoding.parse(encodings[1]);
            output = !changesCharset || holds(saved) ? saved : output;
            shiftUnstated = Boolean.parseBoolean(encodings[2]);
        }
        lastEnding = Separator.of(state.readUTF());
        endingHeld = state.readBoolean();
        midLine = state.readBoolean();
    }

    /** Writes the ending that was held back in case it was the final one, if any. Fails as {@link #end} does. */
    public void writeHeldEnding() throws IOException {
        if (endingHeld) {
            if (!lastEnding.equals(cachedEnding)) {
                boolean isNew = changesCharset || conversion.separator() != null;
                cachedEndingBytes =
                        isNew ? EndingBytes.exact(lastEnding, output) : EndingBytes.bytes(lastEnding, output);
                cachedEnding = lastEnding;
            }
            write(cachedEndingBytes, 0, cachedEndingBytes.length);
            endingHeld = false;
        }
    }

    /** Tells whether bytes in this encoding go into the output as they are, once it is in their shift state. */
    private boolean holds(Encoding encoding) {
        boolean sameCharset = encoding.charset().equals(output.charset());
        return output.isMixed() ? sameCharset || encoding.isUtf8() : sameCharset && !encoding.isMixed();
    }

    private void convert(byte[] bytes, int offset, int length) throws IOException {
        Encoding from = source.ofLine(bytes, offset, length, source.shift());
        if (!holds(from)) {
            Encoding initial = output.inShift(0);
            byte[] converted = Transcoder.transcode(from, initial, bytes, offset, length);
            byte[] designator = output.designator(converted, 0, converted.length);
            write(designator, 0, designator.length);
            writeFrom(initial, converted, 0, converted.length);
        } else if (changesCharset && !from.wellFormed(bytes, offset, length)) {
            throw UnwritableTextException.undecodable(from, output);
        } else {
            writeFrom(from, bytes, offset, length);
        }
        source = source.after(bytes, offset, length);
    }

    private void shiftAtEnding(Separator original) throws IOException {
        byte[] sequence = output.shiftBefore(lastEnding.text());
        if (sequence.length > 0 && !lastEnding.isNone() && !fitsWithoutShift(original)) {
            write(sequence, 0, sequence.length);
        }
        if (source.hasShifts() && holds(source) && lastEnding.equals(original)) {
            source = after(source, original);
        }
    }

    /** True for an ending in the state that it was found in, and for a line break that does what the original did. */
    private boolean fitsWithoutShift(Separator original) throws IOException {
        return (lastEnding.equals(original) && output == source)
                || (!original.isNone()
                        && !EndingBytes.dependsOnShift(original)
                        && !EndingBytes.dependsOnShift(lastEnding)
                        && after(output, original) == after(output, lastEnding));
    }

    private static Encoding after(Encoding state, Separator ending) throws IOException {
        byte[] bytes = EndingBytes.bytes(ending, state);
        return state.after(bytes, 0, bytes.length);
    }

    private void writeFrom(Encoding start, byte[] bytes, int offset, int length) throws IOException {
        if (start.shift() == output.shift()) {
            write(bytes, offset, length);
        } else {
            byte[] shifted = start.following(output, bytes, offset, length);
            write(shifted, 0, shifted.length);
        }
    }

    private void write(byte[] bytes, int offset, int length) throws IOException {
        out.write(bytes, offset, length);
        lineBytes += length;
        output = output.after(bytes, offset, length);
    }
}
