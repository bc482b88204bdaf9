package io.recsep.internal.edit;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.lines.SeparatorRule;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Applies one {@link EditStep} to one file: it accepts the file's pieces in order, and passes the edited pieces to the
 * next sink. It never edits its own output. Its memory is bounded, and its state can be saved between any two pieces.
 */
public abstract class EditStage implements PieceSink {
    /** The longest line that a regex is run on. */
    public static final int MAX_LINE_BYTES = 16 << 20;

    Encoding encoding = Encoding.utf8();
    PieceSink next = piece -> {
        throw new IllegalStateException("the stage is not connected");
    };

    /** Where the file's lines end, if the stage has been told. Otherwise new text goes by its neighbour's ending. */
    SeparatorRule rule = SeparatorRule.AUTO;

    /** An edited line that grows past this size may be passed on in parts. */
    int partBytes = MAX_LINE_BYTES;

    /** How many times the edit has applied so far. */
    long matches;
    /** The line that opened the range being edited, or 0 outside one. */
    long rangeStart;

    private final boolean usesRegex;
    private final long limit;
    private final long linesNeeded;
    private final PieceJoiner held = new PieceJoiner();
    private long linesSeen;
    private @Nullable Separator lastEnding;
    private boolean midLine;
    private long linesInserted;
    private long linesDeleted;
    private boolean resizedFixedLine;
    private boolean borrowedEnding;
    private boolean usedFallbackEnding;
    private Supplier<Separator> fallbackEnding = () -> InsertedLines.defaultEnding(rule);

    EditStage(EditStep step) {
        this.usesRegex = step.find() != null;
        this.limit = step.limit();
        this.linesNeeded = step.linesNeeded();
    }

    /** Sets the encoding of new lines and of pieces that have none of their own, and the sink for the edited pieces. */
    public final void connect(Encoding encoding, PieceSink next) {
        this.encoding = encoding;
        this.next = next;
    }

    /** Sets the file's resolved rule, which says how new text is split, and how it ends if no line has an ending. */
    public final void rule(SeparatorRule rule) {
        this.rule = rule;
    }

    /** Lets a long line that is edited go on in parts, which saves a copy of it. The next sink must not keep them. */
    public final void streamLongLines() {
        partBytes = Piece.LONG_BYTES;
    }

    @Override
    public final void accept(Piece piece) throws IOException {
        if (piece.length == 0 && !piece.terminated() && !midLine && held.length() == 0) {
            return;
        }
        if (midLine || !needsWholeLine()) {
            editAndCount(piece);
            return;
        }
        if (held.length() + (long) piece.length > MAX_LINE_BYTES) {
            lineTooLong();
            editAndCount(held.take(Piece.Completeness.PART, Separator.NONE, encoding));
            editAndCount(piece);
        } else if (piece.continues()) {
            hold(piece);
        } else if (held.length() > 0) {
            hold(piece);
            editAndCount(held.take(piece.kind, piece.ending, encoding));
        } else {
            editAndCount(piece);
        }
    }

    /** Ends the file. Throws if the edit needed more lines, as for a line number past the end. */
    public final void finish() throws IOException {
        endLine();
        if (linesSeen < linesNeeded) {
            throw new EditFailedException("line %d is past the end: there %s"
                    .formatted(linesNeeded, linesSeen == 1 ? "is 1 line" : "are " + linesSeen + " lines"));
        }
        atEnd();
    }

    /** Ends a line whose remaining parts will never come, and edits it as an unterminated line. */
    public final void endLine() throws IOException {
        if (midLine || held.length() > 0) {
            accept(Piece.EMPTY);
        }
    }

    /** Discards the parts of the current line, because the line will be sent again or will bypass this stage. */
    public final void discardLine() {
        held.take(Piece.Completeness.PART, Separator.NONE, encoding);
        midLine = false;
    }

    /** The parts of the current line that this stage has not passed on. The piece is valid until the next call. */
    public final Piece heldParts() {
        return held.asPart(encoding);
    }

    /** The line that opened the range being edited, or 0 outside one. */
    public final long rangeStart() {
        return rangeStart;
    }

    /** Closes the open range, for when the line that ends it will not reach this stage. */
    public final void leaveRange() {
        rangeStart = 0;
    }

    /** Tells whether the edit has applied. Deletions count too, as an inverted range deletes without a match. */
    public final boolean hasEdited() {
        return matches > 0 || linesDeleted > 0;
    }

    /** Tells whether a new line stood beside one with no ending, and so took an earlier line's or the fallback. */
    public final boolean borrowedEnding() {
        return borrowedEnding;
    }

    /** Tells whether a new line got the fallback ending, by default the rule's, as no ending had been seen. */
    public final boolean usedFallbackEnding() {
        return usedFallbackEnding;
    }

    /** Sets the ending for new lines while none has been seen. It is for a stage that does not get every line. */
    public final void fallbackEnding(Supplier<Separator> ending) {
        fallbackEnding = ending;
    }

    /** Sets how many lines come before the next piece. It is for a stage that does not get every line. */
    public final void linesSeen(long count) {
        linesSeen = count;
    }

    public final long linesSeen() {
        return linesSeen;
    }

    /** Sets the ending of the latest terminated line, if this stage did not get that line. */
    public final void lastEnding(Separator ending) {
        lastEnding = ending;
    }

    public final @Nullable Separator lastEnding() {
        return lastEnding;
    }

    public final long matches() {
        return matches;
    }

    public final long linesInserted() {
        return linesInserted;
    }

    public final long linesDeleted() {
        return linesDeleted;
    }

    /** Tells whether a line of fixed length was written with another length, which shifts all that follow. */
    public final boolean resizedFixedLine() {
        return resizedFixedLine;
    }

    public final void save(DataOutput state) throws IOException {
        state.writeLong(matches);
        state.writeLong(rangeStart);
        state.writeLong(linesSeen);
        state.writeUTF(lastEnding == null ? "" : lastEnding.tag());
        state.writeByte(held.shift() << 1 | (midLine ? 1 : 0)); // release 1.0.0 wrote a boolean here
        held.save(state);
    }

    public final void restore(DataInput state) throws IOException {
        matches = state.readLong();
        rangeStart = state.readLong();
        linesSeen = state.readLong();
        String tag = state.readUTF();
        lastEnding = tag.isEmpty() ? null : Separator.ofTag(tag);
        int flags = state.readUnsignedByte();
        midLine = (flags & 1) != 0;
        held.restore(state, MAX_LINE_BYTES, flags >> 1);
    }

    /** Edits a piece, which is a whole line if {@link #needsWholeLine} said so. */
    abstract void edit(Piece piece) throws IOException;

    /** Asked at the start of each line. If true, the line's parts are joined before {@link #edit} is called. */
    boolean needsWholeLine() {
        return usesRegex && belowLimit();
    }

    final boolean belowLimit() {
        return limit == 0 || matches < limit;
    }

    /** Called for a line too long to join. If an override returns normally, {@link #edit} gets the line in parts. */
    void lineTooLong() throws IOException {
        throw new EditFailedException("line %d is longer than %d MiB, the most that a regex is run on;"
                        .formatted(line(), MAX_LINE_BYTES >> 20)
                + " if the file has other line breaks, name them as the recsep rule");
    }

    void atEnd() throws IOException {}

    /** The number of the line being edited. */
    final long line() {
        return linesSeen + 1;
    }

    /** The ending for new lines beside this one: its own, or else the previous line's, or else the fallback. */
    public final Separator endingBeside(Piece line) {
        if (line.terminated()) {
            return InsertedLines.withTerminator(line.ending, rule);
        }
        borrowedEnding = true;
        usedFallbackEnding |= lastEnding == null;
        return lastEnding == null ? fallbackEnding.get() : InsertedLines.withTerminator(lastEnding, rule);
    }

    final void insert(Piece added, Piece neighbour) throws IOException {
        linesInserted++;
        if (rule.kind() == SeparatorRule.RuleType.FIXED) {
            resizedFixedLine |= added.length != rule.length();
        } else {
            checkLength(added.length, neighbour);
        }
        next.accept(added);
    }

    final void checkLength(long written, Piece original) {
        boolean fixed = original.ending.isNone() || rule.kind() == SeparatorRule.RuleType.FIXED;
        resizedFixedLine |= fixed && original.terminated() && written != original.length;
    }

    /** Deletes the piece, or else passes it on. */
    final void deleteIf(boolean deleted, Piece piece) throws IOException {
        if (!deleted) {
            next.accept(piece);
        } else if (!piece.continues()) {
            linesDeleted++;
        }
    }

    private void hold(Piece part) throws EditFailedException {
        try {
            held.add(part, encoding);
        } catch (UnwritableTextException e) {
            throw new EditFailedException(line(), e);
        }
    }

    private void editAndCount(Piece piece) throws IOException {
        try {
            edit(piece);
        } catch (EditFailedException e) {
            throw e;
        } catch (UnwritableTextException e) {
            throw new EditFailedException(line(), e);
        }
        midLine = piece.continues();
        if (!midLine) {
            linesSeen++;
        }
        if (piece.terminated()) {
            lastEnding = piece.ending;
        }
    }
}
