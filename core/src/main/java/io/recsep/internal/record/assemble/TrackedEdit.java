package io.recsep.internal.record.assemble;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.recsep.Separator;
import io.recsep.internal.charset.Encoding;
import io.recsep.internal.edit.ByteBuilder;
import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.StepCodec;
import io.recsep.internal.record.ChainSegment;
import io.recsep.internal.record.EditHeader;
import io.recsep.internal.record.edit.TransformChain;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the sink knows of one transform in one file. Until a record spells its step, it has no stage. */
final class TrackedEdit {
    /** More than any header that a broker takes by default, so that a damaged checkpoint allocates little. */
    private static final int MAX_SPELLING = 16 << 20;

    /** Bits of the saved state. */
    private static final int GIVEN_UP = 1;

    private static final int IDLE = 4;
    private static final int LISTED = 8;

    EditIdentity name;

    @Nullable
    EditStep step;

    @Nullable
    EditStage stage;

    /** Whether this edit can give later ones other line numbers. */
    boolean renumbers;

    /** Whether it is known to have changed nothing so far. */
    boolean idle;

    /** Whether its latest note had a line number. */
    boolean notedNumber;

    /** Whether an earlier edit has renumbered the lines for this one, which then has to count the lines that it sees. */
    boolean counts;

    /** Whether a record has come without its note: a predicate held it back, or it was not in the chain then. */
    boolean bypassed;

    /** Whether it is left out for the rest of the file, since its place in the file is lost. */
    boolean givenUp;

    /** Whether it is known to be a member of the {@link TransformChain}, or of an earlier one. */
    boolean listed;

    /** Of lines that are owed before the first: the edits that they are still to go through. */
    List<TrackedEdit> followers = List.of();

    private String spelling = "";
    private @Nullable Separator lastEnding;
    private @Nullable Encoding checked;
    private boolean fitsChecked;

    TrackedEdit(EditIdentity name) {
        this.name = name;
    }

    EditStage start(String spelled) throws EditFailedException {
        step = StepCodec.parseHeader(spelled, "recsep.edits");
        spelling = spelled;
        stage = step.start();
        if (lastEnding != null) {
            stage.lastEnding(lastEnding);
        }
        return stage;
    }

    /** Tells whether neither a list nor a trail shows its place in the chain, as on records of release 1.0.0. */
    boolean isUntraced() {
        return !listed && name.place().equals(ChainSegment.FIRST);
    }

    boolean prepends() {
        return step != null && step.prepends();
    }

    boolean remembersMatches() {
        return step != null && step.remembersMatches();
    }

    boolean addsLines() {
        return step != null && step.addsLines();
    }

    /** Tells whether what the edit does to a line can depend on which earlier ones it has seen. */
    boolean keepsCount() {
        return remembersMatches() || (step != null && goesByNumbers());
    }

    /** Tells whether the edit is about lines with certain numbers. Lines that go before the first need none. */
    boolean goesByNumbers() {
        return step == null ? notedNumber : step.needsNumbers();
    }

    boolean isPast(long line) {
        return step != null && stage != null && stage.linesSeen() >= step.lastLine() && line > step.lastLine();
    }

    /** Other edits leave a note only when they wait, so its absence says nothing. */
    boolean isAlwaysNoted() {
        return step == null || step.renumbers() || step.limit() > 0;
    }

    /** Tells whether lines that go before the file's first are still to be written. */
    boolean isOwed() {
        return prepends() && stage != null && stage.linesSeen() == 0 && stage.matches() == 0;
    }

    /** Tells whether the edit has seen a line with an ending. */
    boolean sawEnding() {
        Separator ending = stage == null ? lastEnding : stage.lastEnding();
        return ending != null && !ending.isNone();
    }

    /** Has a prepend insert nothing. */
    void settle() {
        if (isOwed() && stage != null) {
            stage.linesSeen(1);
        }
    }

    /** Tells whether the edit goes by the numbers that the source gave the lines. */
    boolean hasFileNumbers() {
        return step != null && step.needsNumbers() && !counts;
    }

    /** Tells whether the edit has to see this line from its start. A new ending, or lines after it, need only its end. */
    boolean needsStartOf(long line) {
        if (step instanceof EditStep.DeleteLines delete && !counts) {
            return delete.deletes(line);
        }
        return step instanceof EditStep.SpliceAt ? isOwed() : !(step instanceof EditStep.ChangeEnding);
    }

    /** Tells whether this charset can hold all the text in the edit's settings. */
    boolean fits(Encoding encoding) {
        if (!encoding.equals(checked)) {
            checked = encoding;
            boolean adds = !(step instanceof EditStep.Delete || step instanceof EditStep.ChangeEnding);
            fitsChecked = !adds || encoding.charset().newEncoder().canEncode(URLDecoder.decode(spelling, UTF_8));
        }
        return fitsChecked;
    }

    /** Takes in that the transform itself has dealt with a record's lines. */
    void wentPast(EditHeader note) {
        Separator ending = note.lastEnding();
        lastEnding = ending == null ? lastEnding : ending;
        if (stage != null) {
            stage.forgetLine();
            stage.leaveRange();
            if (!prepends()) {
                stage.linesSeen(note.linesSeen());
            }
            if (ending != null) {
                stage.lastEnding(ending);
            }
        }
    }

    void save(DataOutput state) throws IOException {
        state.writeUTF(name.format());
        state.writeUTF(lastEnding == null ? "" : lastEnding.tag());
        state.writeBoolean(counts);
        ByteBuilder spelled = new ByteBuilder();
        spelled.add(spelling.getBytes(UTF_8));
        spelled.save(state);
        if (stage != null) {
            stage.save(state);
        }
        state.writeBoolean(renumbers);
        state.writeBoolean(bypassed);
        state.writeByte((givenUp ? GIVEN_UP : 0) | (listed ? LISTED : 0) | (idle ? IDLE : 0));
    }

    /** @param secondForm false for what release 1.0.0 saved, which ends with the stage */
    static TrackedEdit restore(DataInput state, boolean secondForm) throws IOException {
        TrackedEdit edit = new TrackedEdit(EditIdentity.parse(state.readUTF()));
        String tag = state.readUTF();
        edit.lastEnding = tag.isEmpty() ? null : Separator.ofTag(tag);
        edit.counts = state.readBoolean();
        String spelled = new String(ByteBuilder.restore(state, MAX_SPELLING).toArray(), UTF_8);
        if (!spelled.isEmpty()) {
            edit.start(spelled).restore(state);
        }
        if (secondForm) {
            edit.renumbers = state.readBoolean();
            edit.bypassed = state.readBoolean();
            int bits = state.readUnsignedByte();
            edit.givenUp = (bits & GIVEN_UP) != 0;
            edit.listed = (bits & LISTED) != 0;
            edit.idle = (bits & IDLE) != 0;
        }
        return edit;
    }
}
