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

/** The sink's state for one transform in one file. It has no step or stage until a record brings the step text. */
final class TrackedEdit {
    /** More than a broker accepts in a header by default. It limits what a damaged checkpoint can allocate. */
    private static final int MAX_STEP_TEXT = 16 << 20;

    /** Flags in the saved state. */
    private static final int DISABLED = 1;

    private static final int CHANGED_NOTHING = 4;
    private static final int LISTED = 8;

    EditIdentity identity;

    @Nullable
    EditStep step;

    @Nullable
    EditStage stage;

    /** Whether this edit can add or drop lines. */
    boolean renumbers;

    /** Whether no record so far shows that it changed a line: it was never deferred, and none was marked edited. */
    boolean changedNothing;

    /** Whether its latest edit header had a line number, which shows a numbered edit while the step is unknown. */
    boolean hadLineNumber;

    /** Whether an earlier edit renumbers, so that this one must count lines and cannot use {@code recsep.line}. */
    boolean countsLines;

    /** Whether a record came without its edit header, because of a predicate or because it was not in the chain yet. */
    boolean bypassed;

    /** Whether it is not made for the rest of the file, because it has lost its count. */
    boolean disabled;

    /** Whether it is known to be a member of the {@link TransformChain}, or of an earlier one. */
    boolean listed;

    /** For a pending prepend: the later edits that its lines must still go through. */
    List<TrackedEdit> followers = List.of();

    private String stepText = "";
    private @Nullable Separator lastEnding;
    private @Nullable Encoding cachedEncoding;
    private boolean cachedFits;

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

    /** Tells whether neither the chain nor {@code recsep.tested} shows its place, as on records of release 1.0.0. */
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

    /** Tells whether the edit chooses lines by number. A prepend does not count, since it needs none. */
    boolean goesByNumbers() {
        return step == null ? hadLineNumber : step.needsNumbers();
    }

    /** Tells whether all of the edit's lines come before this one, by its own count and by the file's. */
    boolean isPast(long line) {
        return step != null && stage != null && stage.linesSeen() >= step.lastLine() && line > step.lastLine();
    }

    /** If this is false, the edit adds a header only when it is deferred, so a missing header proves nothing. */
    boolean alwaysAddsHeader() {
        return step == null || step.renumbers() || step.limit() > 0;
    }

    /** Tells whether this is a prepend whose lines have not been written yet. */
    boolean isPendingPrepend() {
        return prepends() && stage != null && stage.linesSeen() == 0 && stage.matches() == 0;
    }

    /** Tells whether the edit has seen a line with an ending. */
    boolean sawEnding() {
        Separator ending = stage == null ? lastEnding : stage.lastEnding();
        return ending != null && !ending.isNone();
    }

    void cancelPrepend() {
        if (isPendingPrepend() && stage != null) {
            stage.linesSeen(1);
        }
    }

    /** Tells whether the edit goes by the numbers that the source gave the lines. */
    boolean hasFileNumbers() {
        return step != null && step.needsNumbers() && !countsLines;
    }

    /** Tells whether the edit must see this line from its start. SetEnding and a Splice after it need only its end. */
    boolean needsStartOf(long line) {
        if (step instanceof EditStep.DeleteLines delete && !countsLines) {
            return delete.deletes(line);
        }
        return step instanceof EditStep.SpliceAt ? isPendingPrepend() : !(step instanceof EditStep.ChangeEnding);
    }

    /** Tells whether this charset can hold all the text in the edit's settings. */
    boolean fits(Encoding encoding) {
        if (!encoding.equals(cachedEncoding)) {
            cachedEncoding = encoding;
            boolean adds = !(step instanceof EditStep.Delete || step instanceof EditStep.ChangeEnding);
            cachedFits = !adds || encoding.canEncode(URLDecoder.decode(stepText, UTF_8));
        }
        return cachedFits;
    }

    /** Advances the stage past a record on which the transform made the edit itself. */
    void catchUp(EditHeader editHeader) {
        Separator ending = editHeader.lastEnding();
        lastEnding = ending == null ? lastEnding : ending;
        if (stage != null) {
            stage.discardLine();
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
