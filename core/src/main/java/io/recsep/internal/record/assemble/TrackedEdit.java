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
    private static final int MAX_STEP_TEXT = 16 << 20;

    /** Bits of the saved state. */
    private static final int DISABLED = 1;

    private static final int CHANGED_NOTHING = 4;
    private static final int LISTED = 8;

    EditIdentity identity;

    @Nullable
    EditStep step;

    @Nullable
    EditStage stage;

    /** Whether this edit can give later ones other line numbers. */
    boolean renumbers;

    /** Whether it is known to have changed nothing so far. */
    boolean changedNothing;

    /** Whether its latest note had a line number. */
    boolean hadLineNumber;

    /** Whether an earlier edit has renumbered the lines for this one, which then has to count the lines that it sees. */
    boolean countsLines;

    /** Whether a record has come without its note: a predicate held it back, or it was not in the chain then. */
    boolean bypassed;

    /** Whether it is left out for the rest of the file, since its place in the file is lost. */
    boolean disabled;

    /** Whether it is known to be a member of the {@link TransformChain}, or of an earlier one. */
    boolean listed;

    /** Of lines that are owed before the first: the edits that they are still to go through. */
    List<TrackedEdit> followers = List.of();

    private String stepText = "";
    private @Nullable Separator lastEnding;
    private @Nullable Encoding checked;
    private boolean fitsChecked;

    TrackedEdit(EditIdentity identity) {
        this.identity = identity;
    }

    EditStage start(String text) throws EditFailedException {
        step = StepCodec.parseHeader(text, "recsep.edits");
        stepText = text;
        stage = step.start();
        if (lastEnding != null) {
            stage.lastEnding(lastEnding);
        }
        return stage;
    }

    /** Tells whether neither a list nor a trail shows its place in the chain, as on records of release 1.0.0. */
    boolean isUntraced() {
        return !listed && identity.segment().equals(ChainSegment.FIRST);
    }

    String hash() {
        return identity.editHash();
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
        return step == null ? hadLineNumber : step.needsNumbers();
    }

    boolean isPast(long line) {
        return step != null && stage != null && stage.linesSeen() >= step.lastLine() && line > step.lastLine();
    }

    /** Other edits leave a note only when they wait, so its absence says nothing. */
    boolean alwaysAddsHeader() {
        return step == null || step.renumbers() || step.limit() > 0;
    }

    /** Tells whether lines that go before the file's first are still to be written. */
    boolean isPendingPrepend() {
        return prepends() && stage != null && stage.linesSeen() == 0 && stage.matches() == 0;
    }

    /** Tells whether the edit has seen a line with an ending. */
    boolean sawEnding() {
        Separator ending = stage == null ? lastEnding : stage.lastEnding();
        return ending != null && !ending.isNone();
    }

    /** Has a prepend insert nothing. */
    void cancelPrepend() {
        if (isPendingPrepend() && stage != null) {
            stage.linesSeen(1);
        }
    }

    /** Tells whether the edit goes by the numbers that the source gave the lines. */
    boolean hasFileNumbers() {
        return step != null && step.needsNumbers() && !countsLines;
    }

    /** Tells whether the edit has to see this line from its start. A new ending, or lines after it, need only its end. */
    boolean needsStartOf(long line) {
        if (step instanceof EditStep.DeleteLines delete && !countsLines) {
            return delete.deletes(line);
        }
        return step instanceof EditStep.SpliceAt ? isPendingPrepend() : !(step instanceof EditStep.ChangeEnding);
    }

    /** Tells whether this charset can hold all the text in the edit's settings. */
    boolean fits(Encoding encoding) {
        if (!encoding.equals(checked)) {
            checked = encoding;
            boolean adds = !(step instanceof EditStep.Delete || step instanceof EditStep.ChangeEnding);
            fitsChecked = !adds || encoding.charset().newEncoder().canEncode(URLDecoder.decode(stepText, UTF_8));
        }
        return fitsChecked;
    }

    /** Takes in that the transform itself has dealt with a record's lines. */
    void catchUp(EditHeader editHeader) {
        Separator ending = editHeader.lastEnding();
        lastEnding = ending == null ? lastEnding : ending;
        if (stage != null) {
            stage.forgetLine();
            stage.leaveRange();
            if (!prepends()) {
                stage.linesSeen(editHeader.linesSeen());
            }
            if (ending != null) {
                stage.lastEnding(ending);
            }
        }
    }

    void save(DataOutput state) throws IOException {
        state.writeUTF(identity.format());
        state.writeUTF(lastEnding == null ? "" : lastEnding.tag());
        state.writeBoolean(countsLines);
        ByteBuilder text = new ByteBuilder();
        text.add(stepText.getBytes(UTF_8));
        text.save(state);
        if (stage != null) {
            stage.save(state);
        }
        state.writeBoolean(renumbers);
        state.writeBoolean(bypassed);
        state.writeByte((disabled ? DISABLED : 0) | (listed ? LISTED : 0) | (changedNothing ? CHANGED_NOTHING : 0));
    }

    /** @param extended false for what release 1.0.0 saved, which ends with the stage */
    static TrackedEdit restore(DataInput state, boolean extended) throws IOException {
        TrackedEdit edit = new TrackedEdit(EditIdentity.parse(state.readUTF()));
        String tag = state.readUTF();
        edit.lastEnding = tag.isEmpty() ? null : Separator.ofTag(tag);
        edit.countsLines = state.readBoolean();
        String text = new String(ByteBuilder.restore(state, MAX_STEP_TEXT).toArray(), UTF_8);
        if (!text.isEmpty()) {
            edit.start(text).restore(state);
        }
        if (extended) {
            edit.renumbers = state.readBoolean();
            edit.bypassed = state.readBoolean();
            int bits = state.readUnsignedByte();
            edit.disabled = (bits & DISABLED) != 0;
            edit.listed = (bits & LISTED) != 0;
            edit.changedNothing = (bits & CHANGED_NOTHING) != 0;
        }
        return edit;
    }
}
