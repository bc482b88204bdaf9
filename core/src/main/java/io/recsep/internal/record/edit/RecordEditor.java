package io.recsep.internal.record.edit;

import io.recsep.Separator;
import io.recsep.internal.charset.UnwritableTextException;
import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.edit.StepCodec;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.EditHeader;
import io.recsep.internal.record.Keep;
import io.recsep.internal.record.LineRecord;
import io.recsep.internal.record.MessageSize;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordKind;
import io.recsep.internal.record.RecordLines;
import io.recsep.internal.record.SplitHeader;
import io.recsep.internal.record.edit.LineNumberCheck.Trust;
import io.recsep.internal.record.edit.PrependTracker.PrependState;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Applies one {@link EditStep} to records, one at a time. If the record alone decides the result, the edit is made in
 * its value. Otherwise the value stays as it is, and an {@link EditHeader} defers the edit to the sink.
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
    private final LoneCrWatch loneCrs = new LoneCrWatch();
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
     * @param key the record's key on a source, where the result must fit a Kafka message; null on a sink
     * @throws EditFailedException if a regex runs away, or the edit must be deferred and cannot be
     */
    public LineRecord apply(LineRecord record, @Nullable String key) throws IOException {
        return apply(step instanceof EditStep.ChangeEnding ? forbidIfEndingsStay(record) : record, key, false);
    }

    /** Makes the sink reject a file whose endings must stay. Any other edit of it may stand. */
    private static LineRecord forbidIfEndingsStay(LineRecord record) {
        if (record.headers().keep != Keep.ENDINGS) {
            return record;
        }
        RecordHeaders headers = record.headers().copy();
        headers.keep = Keep.BYTES;
        headers.markEdited();
        return new LineRecord(headers, record.value());
    }

    private LineRecord apply(LineRecord record, @Nullable String key, boolean removes) throws IOException {
        RecordHeaders headers = record.headers();
        if (headers.startPassedOver && step.needsNumbers()) {
            listener.onPossibleMiss(EditWarning.START_PASSED_OVER, headers);
            return record;
        }
        Trust trust = numbers.check(headers, key == null);
        RecordKind kind = RecordKind.of(headers);
        if (headers.keep == Keep.BYTES) {
            listener.onWarning(EditWarning.MISREAD, headers);
        } else if (step instanceof EditStep.ChangeEnding && loneCrs.showsFirst(record)) {
            listener.onWarning(EditWarning.LONE_CR, headers);
        }
        DeferralReason reason = headers.hasDeferredEdit() && kind != RecordKind.NO_TEXT
                ? DeferralReason.EARLIER_EDIT
                : reasonToDefer(headers, kind);
        if (step.prepends() && kind != RecordKind.NO_TEXT && kind != RecordKind.UNTAGGED) {
            prepends.track(record, listener);
        }
        if (reason != null) {
            return defer(record, reason);
        } else if (headers.binary && step instanceof EditStep.ReplaceMatches) {
            listener.onWarning(EditWarning.BINARY, headers);
        }
        return switch (kind) {
            case NO_TEXT -> headers.marker == RecordHeaders.Marker.END ? editEndMarker(record) : record;
            case EMPTY_FILE -> step.isNumbered() ? markMade(record, headers.skipped, null) : record;
            case UNTAGGED -> withValue(record, valueEditor.editValue(record.value()));
            case PART ->
                step instanceof EditStep.ChangeEnding
                        ? edit(record, kind, key, trust, removes)
                        : passPart(record, trust);
            case WHOLE_FILE, FIRST_LINES, LATER_LINES -> edit(record, kind, key, trust, removes);
        };
    }

    /** Like {@link #apply}, but returns null for a record that has no line left. This is {@code remove=true}. */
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

    /** Sets {@code recsep.start.seen} if due. Under a source's predicate, DropLines cannot tell, so it sets none. */
    private LineRecord markIfFirstKept(LineRecord record) {
        RecordHeaders marked = starts.mark(record.headers(), false);
        boolean unmarked = marked == record.headers()
                || TransformChain.parse(marked.chain).equalEdits(editHash).has(TransformChain.Member::mayMissRecords);
        return unmarked ? record : new LineRecord(marked, record.value());
    }

    /** A record with no line left must be kept if the sink needs it to make an edit, or to fail one. */
    private static boolean isRemovable(LineRecord record) throws IOException {
        RecordHeaders headers = record.headers();
        if (!record.isEmpty() || headers.isTerminated() || headers.hasDeferredEdit()) {
            return false;
        }
        for (EditHeader edit : headers.edits) {
            if (!edit.stepText().isEmpty()
                    && endsEarly(headers, StepCodec.parseHeader(edit.stepText(), "recsep.edits"), edit.linesSeen())) {
                return false;
            }
        }
        // An empty line of fixed length has neither text nor an ending, but it is still a line.
        return RecordLines.read(record).all().isEmpty();
    }

    /** Tells whether an edit lacks a line that it needs, because an earlier edit emptied the unterminated last line. */
    private static boolean endsEarly(RecordHeaders headers, EditStep step, long linesSeen) {
        return linesSeen < Math.min(headers.lineAfter() - 1, step.linesNeeded());
    }

    /** Changes {@code recsep.eol} without reading the value. Returns the same headers if there is nothing to change. */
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

    /** Why the edit must be deferred on this record whatever its text is, or null if it can be tried. */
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

    /** Tells whether a record's place in the file shows that the edit does not affect its line. */
    private boolean leavesAlone(RecordHeaders headers) {
        if (step.prepends()) {
            return prepends.of(headers) == PrependState.DONE;
        } else if (step instanceof EditStep.DeleteLines delete && hasFileNumbers(headers)) {
            return !delete.deletes(headers.line);
        }
        return step instanceof EditStep.SpliceAt splice && hasFileNumbers(headers) && headers.line != splice.line();
    }

    /** Tells the sink on the end marker about an edit, since a Filter may have removed every record with its text. */
    private LineRecord editEndMarker(LineRecord marker) throws EditFailedException {
        RecordHeaders headers = marker.headers();
        if (headers.binary || headers.file == null) {
            return marker;
        } else if (step.prepends() && prepends.isUnseen(headers)) {
            if (headers.startSeen) {
                listener.onWarning(EditWarning.START_UNSEEN, headers);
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

    /** Adds the edit header to a part of a line that a numbered edit does not affect. */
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
        }
        SeparatorRule rule = SplitHeader.ruleOf(headers);
        if (step.prepends() && kind == RecordKind.LATER_LINES) {
            // If this turns out to be the first remaining line, the sink ends the prepended lines as this one ends.
            List<Piece> lines = RecordLines.read(record).all();
            EditStage stage = step.start();
            stage.rule(rule);
            Separator ending = lines.isEmpty() ? null : stage.endingBeside(lines.get(0));
            return markMade(record, headers.lineAfter() - 1, ending);
        }
        TrialEdit trial;
        try {
            trial = TrialEdit.on(record, step, rule, kind == RecordKind.WHOLE_FILE);
        } catch (UnwritableTextException e) {
            boolean runaway = e instanceof EditFailedException failure && failure.isRunaway();
            // An edit that has reached its limit would not run its regex here, and only the sink knows whether it has.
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
            listener.onWarning(EditWarning.RESIZED, headers);
        }
        if (trial.lostBytes()) {
            listener.onWarning(EditWarning.BYTES_LOST, headers);
        }
        return result;
    }

    /**
     * Tells whether an edit made by {@code recsep.line} may stand, and warns if the numbers are unsure. A record that
     * the edit does not change is never deferred, since that would defer every later edit of it too.
     */
    private boolean mayGoByNumbers(Trust trust, boolean changes, boolean removes, RecordHeaders headers)
            throws EditFailedException {
        // A predicate on the sink may belong to a transform that renumbers, which would make the numbers wrong. It may
        // also belong to a Filter, behind which release 1.0.0 made the edit.
        boolean suspect = trust == Trust.UNSURE && headers.tested.hasSinkPredicate();
        if (changes && (trust == Trust.DOUBTFUL || (suspect && removes))) {
            return false;
        } else if (trust == Trust.DOUBTFUL) {
            listener.onPossibleMiss(EditWarning.NUMBERS_UNKNOWN, headers);
        } else if (suspect && changes) {
            listener.onPossibleMiss(EditWarning.NUMBERS_UNSURE, headers);
        } else if (trust == Trust.UNSURE || (trust == Trust.LIKELY && changes && removes)) {
            listener.onWarning(EditWarning.NUMBERS_UNSURE, headers);
        }
        return true;
    }

    /** Why the result of the trial edit may be wrong, so that the edit must be deferred; null if it is right. */
    private @Nullable DeferralReason reasonToDefer(RecordHeaders headers, RecordKind kind, EditStage stage) {
        if (kind == RecordKind.WHOLE_FILE) {
            boolean neverEnds = stage.rangeStart() != 0 && step instanceof EditStep.Delete delete && !delete.inverted();
            return neverEnds ? DeferralReason.OPEN_RANGE : null;
        } else if (step.limit() > 0 && stage.hasEdited()) {
            return DeferralReason.LIMIT;
        } else if (stage.usedFallbackEnding() && kind == RecordKind.LATER_LINES && headers.file != null) {
            return DeferralReason.ENDING;
        }
        return step.prepends() && !stage.hasEdited() ? DeferralReason.NUMBER : null;
    }

    /** Tells whether the edit has enlarged the record, and left too little room for later transforms' headers. */
    private static boolean outgrows(LineRecord before, LineRecord after, String key) throws IOException {
        byte[] bytes = after.bytesOrUtf8();
        return !new MessageSize(key, MessageSize.MAX_MESSAGE, HEADROOM).fits(after, bytes, 0, bytes.length)
                && MessageSize.sizeOf(after, bytes.length) > MessageSize.sizeOf(before, before.bytesOrUtf8().length);
    }

    /** Adds the edit header which says that the edit is made. Another producer's record gets none. */
    private LineRecord markMade(LineRecord record, long linesSeen, @Nullable Separator lastEnding)
            throws EditFailedException {
        RecordHeaders headers = record.headers();
        if (headers.file == null) {
            return record;
        }
        // After a Splice's line, any record may be the first that a Filter keeps, so each carries the step text.
        boolean mayComeFirst = step instanceof EditStep.SpliceAt splice
                && (!headers.holdsText()
                        || headers.startSeen
                        || (headers.line >= splice.line()
                                && headers.line - splice.line() <= PrependTracker.STEP_TEXT_LINES));
        // The file's first record may bypass the edit or be removed. The sink then learns here that the edit is done.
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
        listener.onDeferral(reason, headers);
        return withHeader(record, new EditHeader(true, id(headers), step.renumbers(), 0, null, stepText));
    }

    /** The id for the edit header, which differs between two equal edits in one chain. */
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
