package io.recsep.internal.record.edit;

import io.recsep.Separator;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.edit.StepCodec;
import io.recsep.internal.record.EditHeader;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.MessageSize;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordKind;
import io.recsep.internal.record.RecordLines;
import io.recsep.internal.record.edit.LineNumberCheck.Trust;
import io.recsep.internal.record.edit.PrependTracker.PrependState;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes one {@link EditStep} to records, one at a time. Where a record alone decides the result, its value shows it.
 * Otherwise the record is left as it is, with a note that has {@code DeferredEdits} make the edit.
 */
public final class RecordEditor {
    private static final int HEADROOM = 64 * 1024;

    private final EditStep step;
    private final EditListener listener;
    private final String stepText;
    private final String editHash;
    private final ValueEditor valueEditor;
    private final PrependTracker prepends = new PrependTracker();
    private final StartSeenMarker starts = new StartSeenMarker();
    private final LineNumberCheck numbers;

    public RecordEditor(EditStep step, EditListener listener) {
        this.step = step;
        this.listener = listener;
        this.stepText = StepCodec.format(step);
        this.editHash = EditHeader.hash(stepText);
        this.numbers = new LineNumberCheck(step, editHash);
        this.valueEditor = new ValueEditor(step, listener);
    }

    /**
     * Returns the edited record, which is the same object if nothing at all changes.
     *
     * @param key the record's key if the result must fit a Kafka message, and otherwise null
     * @throws EditFailedException if a regex runs away, or the edit must wait and may not or no sink could place it
     */
    public LineRecord apply(LineRecord record, @Nullable String key) throws IOException {
        return apply(record, key, false);
    }

    private LineRecord apply(LineRecord record, @Nullable String key, boolean removes) throws IOException {
        RecordHeaders headers = record.headers();
        if (headers.startPassedOver && step.needsNumbers()) {
            listener.mayMiss(EditWarning.START_PASSED_OVER, headers);
            return record;
        }
        Trust trust = numbers.check(headers, key == null);
        RecordKind kind = RecordKind.of(headers);
        DeferralReason reason = headers.hasWaitingEdit() && kind != RecordKind.NO_TEXT
                ? DeferralReason.EARLIER_EDIT
                : reasonToDefer(headers, kind);
        if (step.prepends() && kind != RecordKind.NO_TEXT && kind != RecordKind.UNTAGGED) {
            prepends.track(record, listener);
        }
        if (reason != null) {
            return defer(record, reason);
        } else if (headers.binary && step instanceof EditStep.ReplaceMatches) {
            listener.caution(EditWarning.BINARY, headers);
        }
        return switch (kind) {
            case NO_TEXT ->
                headers.marker == RecordHeaders.Marker.END && !headers.binary && headers.file != null
                        ? editEndMarker(record)
                        : record;
            case EMPTY_FILE -> step.isNumbered() ? markMade(record, headers.skipped, null) : record;
            case UNTAGGED -> withValue(record, valueEditor.editValue(record.value()));
            case PART ->
                step instanceof EditStep.ChangeEnding
                        ? edit(record, kind, key, trust, removes)
                        : passPart(record, trust);
            case WHOLE_FILE, FIRST_LINES, LATER_LINES -> edit(record, kind, key, trust, removes);
        };
    }

    /** Does the same, but returns null in place of a record that is left with no text. */
    public @Nullable LineRecord applyOrRemove(LineRecord record, @Nullable String key) throws IOException {
        return switch (RecordKind.of(record.headers())) {
            case NO_TEXT, EMPTY_FILE, PART -> markIfFirstKept(apply(record, key, true));
            case UNTAGGED -> {
                Object edited = valueEditor.editValue(record.value());
                yield edited == null ? null : withValue(record, edited);
            }
            case WHOLE_FILE, FIRST_LINES, LATER_LINES -> {
                LineRecord edited = apply(record, key, true);
                if (!isRemovable(edited)) {
                    yield markIfFirstKept(edited);
                }
                starts.mark(edited.headers(), true);
                yield null;
            }
        };
    }

    /** Under a source's predicate, DropLines cannot tell whether a record is the first that is left. */
    private LineRecord markIfFirstKept(LineRecord record) {
        RecordHeaders marked = starts.mark(record.headers(), false);
        boolean unmarked = marked == record.headers()
                || TransformChain.parse(marked.chain).equalEdits(editHash).has(TransformChain.Member::mayMissRecords);
        return unmarked ? record : new LineRecord(marked, record.value());
    }

    /** A record with no line left stays if the sink has to make an edit on it, or has to fail one. */
    private static boolean isRemovable(LineRecord record) throws IOException {
        RecordHeaders headers = record.headers();
        if (!record.isEmpty() || headers.isTerminated() || headers.hasWaitingEdit()) {
            return false;
        }
        for (EditHeader edit : headers.edits) {
            if (!edit.stepText().isEmpty()
                    && endsEarly(headers, StepCodec.parseHeader(edit.stepText(), "recsep.edits"), edit.linesSeen())) {
                return false;
            }
        }
        // An empty line among those of a fixed length has neither text nor an ending.
        return RecordLines.read(record).all().isEmpty();
    }

    /** An unterminated line that an earlier edit has emptied is no line, so the file is shorter than its end marker says. */
    private static boolean endsEarly(RecordHeaders headers, EditStep step, long linesSeen) {
        return linesSeen < Math.min(headers.lineAfter() - 1, step.linesNeeded());
    }

    /** Retags a line, whatever its value is. Returns the same tags if it has no ending to change. */
    public static RecordHeaders retag(RecordHeaders headers, Separator ending) {
        if (!headers.isTerminated() || ending.equals(headers.eol)) {
            return headers;
        }
        RecordHeaders changed = headers.copy();
        changed.eol = ending;
        changed.fixed = false;
        changed.markEdited();
        return changed;
    }

    /** Why such a record cannot decide the edit, whatever its text is; null if it may. */
    private @Nullable DeferralReason reasonToDefer(RecordHeaders headers, RecordKind kind) {
        return switch (kind) {
            case NO_TEXT, UNTAGGED, WHOLE_FILE -> null;
            case EMPTY_FILE -> step.prepends() ? DeferralReason.EMPTY_FILE : null;
            case PART -> step instanceof EditStep.ChangeEnding || leavesAlone(headers) ? null : DeferralReason.PART;
            case FIRST_LINES, LATER_LINES -> {
                if (step instanceof EditStep.DeleteBetween) {
                    yield DeferralReason.RANGE;
                } else if (step.prepends() && headers.line > 0) {
                    boolean pending = kind == RecordKind.LATER_LINES && prepends.of(headers) == PrependState.PENDING;
                    yield pending ? DeferralReason.NUMBER : null;
                }
                yield step.isNumbered() && !hasFileNumbers(headers) ? DeferralReason.NUMBER : null;
            }
        };
    }

    private static boolean hasFileNumbers(RecordHeaders headers) {
        return headers.line > 0 && !headers.isRenumbered();
    }

    /** Tells whether the place of a line shows that the edit does not concern it. */
    private boolean leavesAlone(RecordHeaders headers) {
        if (step.prepends()) {
            return prepends.of(headers) == PrependState.DONE;
        } else if (step instanceof EditStep.DeleteLines delete && hasFileNumbers(headers)) {
            return !delete.deletes(headers.line);
        }
        return step instanceof EditStep.SpliceAt splice && hasFileNumbers(headers) && headers.line != splice.line();
    }

    /** The records that spell the edit may be filtered out, so the end marker says what the sink must not miss. */
    private LineRecord editEndMarker(LineRecord marker) throws EditFailedException {
        RecordHeaders headers = marker.headers();
        if (step.prepends() && prepends.isUnseen(headers)) {
            if (headers.startSeen) {
                listener.caution(EditWarning.START_UNSEEN, headers);
            }
            return markMade(marker, headers.line, null);
        } else if (step.linesNeeded() > 0) {
            RecordHeaders checked = headers.copy();
            checked.endChecks = new ArrayList<>(headers.endChecks);
            checked.endChecks.add(stepText);
            return new LineRecord(checked, marker.value());
        }
        return marker;
    }

    private static LineRecord withValue(LineRecord record, @Nullable Object edited) {
        Object value = edited != null ? edited : record.value() instanceof String ? "" : new byte[0];
        if (value == record.value()) {
            return record;
        }
        RecordHeaders headers = record.headers().copy();
        headers.raw = null;
        return new LineRecord(headers, value);
    }

    /** Notes a part that a numbered edit does not concern. */
    private LineRecord passPart(LineRecord record, Trust trust) throws IOException {
        RecordHeaders headers = record.headers();
        mayGoByNumbers(trust, false, false, headers);
        Separator ending = null;
        for (Piece piece :
                headers.more > 0 ? List.<Piece>of() : RecordLines.read(record).all()) {
            ending = piece.terminated() ? piece.ending : ending;
        }
        return markMade(record, headers.lineAfter() - 1, ending);
    }

    private LineRecord edit(LineRecord record, RecordKind kind, @Nullable String key, Trust trust, boolean removes)
            throws IOException {
        RecordHeaders headers = record.headers();
        if (step instanceof EditStep.ChangeEnding set
                && (headers.eol == null || (headers.lines == 0 && headers.layout == null))) {
            RecordHeaders retagged = retag(headers, set.ending());
            return retagged == headers ? record : new LineRecord(retagged, record.value());
        } else if (step.prepends() && kind == RecordKind.LATER_LINES) {
            // The ending is for a sink that finds this to be the first line that is left.
            List<Piece> lines = RecordLines.read(record).all();
            Separator ending =
                    lines.isEmpty() ? null : lines.get(0).terminated() ? lines.get(0).ending : Separator.platform();
            return markMade(record, headers.lineAfter() - 1, ending);
        }
        TrialEdit trial;
        try {
            trial = TrialEdit.on(record, step, kind == RecordKind.WHOLE_FILE);
        } catch (UnwritableTextException e) {
            boolean runaway = e instanceof EditFailedException failure && failure.isRunaway();
            // Past its limit the edit would not have run its regex here at all.
            if (runaway && (step.limit() == 0 || kind == RecordKind.WHOLE_FILE)) {
                throw e;
            }
            DeferralReason unwritable = e.lacksCharacter() ? DeferralReason.CHARSET : DeferralReason.UNWRITABLE;
            return defer(record, runaway ? DeferralReason.LIMIT : unwritable);
        }
        EditStage stage = trial.stage();
        LineRecord result = trial.result();
        // An edit that maps lines one to one and keeps no count concerns neither the sink nor later edits.
        if (step.renumbers() || step.limit() > 0) {
            long seen = !step.isNumbered() ? 0 : Math.max(stage.linesSeen(), step.prepends() ? 1 : 0);
            result = markMade(result, seen, stage.lastEnding());
        }
        DeferralReason reason = mayGoByNumbers(trust, stage.hasEdited(), removes, headers)
                ? reasonToDefer(headers, kind, stage)
                : DeferralReason.NUMBER;
        boolean changesFile = stage.hasEdited() && headers.file != null;
        if (reason == null && key != null && changesFile && outgrows(record, result, key)) {
            reason = DeferralReason.SIZE;
        }
        if (reason != null) {
            return defer(record, reason);
        }
        if (stage.resizedFixedLine()) {
            listener.caution(EditWarning.RESIZED, headers);
        }
        if (trial.lostBytes()) {
            listener.caution(EditWarning.BYTES_LOST, headers);
        }
        return result;
    }

    /**
     * Tells whether what the edit has made by the file's numbers may stand, and warns if that is not sure. A record that it
     * leaves alone never waits, since every later edit would have to wait too.
     */
    private boolean mayGoByNumbers(Trust trust, boolean changes, boolean removes, RecordHeaders headers)
            throws EditFailedException {
        // A sink's predicate may be that of such a transform, or of a Filter, behind which release 1.0.0 made the edit.
        boolean suspect = trust == Trust.UNSURE && headers.tested.hasSinkPredicate();
        if (changes && (trust == Trust.DOUBTFUL || (suspect && removes))) {
            return false;
        } else if (trust == Trust.DOUBTFUL) {
            listener.mayMiss(EditWarning.NUMBERS_UNKNOWN, headers);
        } else if (suspect && changes) {
            listener.mayMiss(EditWarning.NUMBERS_UNSURE, headers);
        } else if (trust == Trust.UNSURE || (trust == Trust.LIKELY && changes && removes)) {
            listener.caution(EditWarning.NUMBERS_UNSURE, headers);
        }
        return true;
    }

    /** Why what the edit has made of whole lines may be wrong; null if it is right. */
    private @Nullable DeferralReason reasonToDefer(RecordHeaders headers, RecordKind kind, EditStage stage) {
        if (kind == RecordKind.WHOLE_FILE) {
            boolean neverEnds = stage.rangeStart() != 0 && step instanceof EditStep.Delete delete && !delete.inverted();
            return neverEnds ? DeferralReason.OPEN_RANGE : null;
        } else if (step.limit() > 0 && stage.hasEdited()) {
            return DeferralReason.LIMIT;
        } else if (stage.usedPlatformEnding() && kind == RecordKind.LATER_LINES && headers.file != null) {
            return DeferralReason.ENDING;
        }
        return step.prepends() && !stage.hasEdited() ? DeferralReason.NUMBER : null;
    }

    /** A record that grows must leave room for the notes of the transforms that follow. */
    private static boolean outgrows(LineRecord before, LineRecord after, String key) throws IOException {
        byte[] bytes = after.bytesOrUtf8();
        return !new MessageSize(key, MessageSize.MAX_MESSAGE, HEADROOM).fits(after, bytes, 0, bytes.length)
                && MessageSize.sizeOf(after, bytes.length) > MessageSize.sizeOf(before, before.bytesOrUtf8().length);
    }

    private LineRecord markMade(LineRecord record, long linesSeen, @Nullable Separator lastEnding)
            throws EditFailedException {
        RecordHeaders headers = record.headers();
        if (headers.file == null) {
            return record;
        }
        // Any of the next lines may be the first after a Splice's place that a Filter lets through.
        boolean mayComeFirst = step instanceof EditStep.SpliceAt splice
                && (!headers.holdsText()
                        || headers.startSeen
                        || (headers.line >= splice.line()
                                && headers.line - splice.line() <= PrependTracker.STEP_TEXT_LINES));
        // The first record may be held back or filtered out. The sink then learns here that the edit is done.
        boolean isDone = headers.line <= step.lastLine() && step.lastLine() <= linesSeen;
        boolean withText = step.isNumbered()
                && (headers.startsFile() || mayComeFirst || isDone || endsEarly(headers, step, linesSeen));
        String text = withText ? stepText : "";
        return withHeader(record, new EditHeader(false, id(headers), step.renumbers(), linesSeen, lastEnding, text));
    }

    private LineRecord defer(LineRecord record, DeferralReason reason) throws EditFailedException {
        RecordHeaders headers = record.headers();
        if (headers.file == null || headers.line == 0) {
            throw reason.cannotDefer(headers.file == null ? RecordHeaders.FILE : RecordHeaders.LINE);
        }
        listener.waits(reason, headers);
        return withHeader(record, new EditHeader(true, id(headers), step.renumbers(), 0, null, stepText));
    }

    /** The same edit twice in a chain is two edits. */
    private String id(RecordHeaders headers) {
        int earlier = 0;
        for (EditHeader edit : headers.edits) {
            earlier += edit.id().startsWith(editHash) ? 1 : 0;
        }
        return earlier == 0 ? editHash : editHash + "-" + earlier;
    }

    private static LineRecord withHeader(LineRecord record, EditHeader edit) throws EditFailedException {
        RecordHeaders headers = record.headers().copy();
        if (headers.edits.size() == EditHeader.MAX_EDITS) {
            throw new EditFailedException("a record can go through at most " + EditHeader.MAX_EDITS + " edits");
        }
        headers.edits = new ArrayList<>(headers.edits);
        headers.edits.add(edit);
        return new LineRecord(headers, record.value());
    }
}
