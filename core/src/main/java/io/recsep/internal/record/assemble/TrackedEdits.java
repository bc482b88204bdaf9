package io.recsep.internal.record.assemble;

import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.record.EditHeader;
import io.recsep.internal.record.LineObserver;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.edit.TransformChain;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * Updates one file's edits from each record's edit headers, and checks that each still knows its place. An edit that
 * counts lines must have seen every record from the first. One that has not is disabled, since counting from the middle
 * would edit the wrong line.
 */
final class TrackedEdits {
    private static final String LOST_COUNT = "an edit goes by line numbers, and they are not known at line %d: an"
            + " earlier transform changes them, and one of the two has seen only some records, as with a predicate, a"
            + " Filter, a changed config or a sink that starts late. Put the one with line numbers first, between"
            + " files";

    private static final String UNKNOWN_ORDER = "at line %d an edit goes by the file's own line numbers. That is right"
            + " only if it comes before the transforms that add or drop lines, which the sink cannot tell when each"
            + " has seen only some records";

    private static final String RANGE_IN_MID_LOG =
            "the sink has not had the start of the file, so DropLines takes its first line to be outside any range";

    final EditRegistry registry = new EditRegistry();
    private final ChainTracker chains;
    private long skipped;
    private boolean warnedOfOrder;

    /** How the first record with an edit header arrived. */
    private RecordArrival start = RecordArrival.NEXT;

    /** Whether the output has a whole line, so that nothing can go before its first any more. */
    boolean hasOutput;

    boolean hasGaps;

    TrackedEdits(ChainTracker chains, boolean hasOutput, boolean hasGaps) {
        this.chains = chains;
        this.hasOutput = hasOutput;
        this.hasGaps = hasGaps;
    }

    TransformChain chain() {
        return chains.chain();
    }

    List<TrackedEdit> all() {
        return registry.all;
    }

    /**
     * Returns the updated edit for each of a record's edit headers.
     *
     * @param firstNew the record's first line that is not written to its end
     */
    List<TrackedEdit> track(RecordHeaders headers, RecordArrival arrival, long firstNew, DoubtHandler doubts)
            throws IOException {
        skipped = Math.max(skipped, headers.skipped);
        hasGaps |= arrival.followsGap();
        start = all().isEmpty() ? arrival : start;
        List<TrackedEdit> onRecord = registry.identify(headers, arrival, chains, doubts.observer());
        for (int index = 0; index < onRecord.size(); index++) {
            update(onRecord.get(index), headers.edits.get(index), headers, doubts);
        }
        if (headers.holdsText()) {
            checkPlaces(onRecord, headers, firstNew, doubts);
            registry.checkEqualEdits(onRecord, headers, chain(), doubts.observer());
            if (headers.startsFile() && !arrival.startsOutput() && recountsStart(headers, onRecord)) {
                doubts.raise("its start has come again through other edits than before, since a transform was changed"
                        + " or has a predicate");
            }
        }
        return onRecord;
    }

    private void checkPlaces(List<TrackedEdit> onRecord, RecordHeaders headers, long firstNew, DoubtHandler doubts)
            throws IOException {
        for (TrackedEdit edit : all()) {
            edit.bypassed |= !onRecord.contains(edit);
        }
        boolean renumbered = false;
        for (int index = 0; index < onRecord.size(); index++) {
            TrackedEdit edit = onRecord.get(index);
            EditHeader editHeader = headers.edits.get(index);
            edit.countsLines |= renumbered;
            if (edit.prepends() && !hasOutput && !hasGaps && headers.part == 0 && isLastToRenumber(onRecord, index)) {
                edit.bypassed = false; // the records that bypassed it had no line left
            } else if (edit.goesByNumbers() && !edit.countsLines && edit.bypassed) {
                edit.countsLines = followsAbsentRenumbering(edit, onRecord, headers, doubts.observer());
            }
            if (((edit.goesByNumbers() && edit.countsLines) || edit.prepends())
                    && !edit.disabled
                    && !knowsPlace(edit, editHeader, headers, firstNew, renumbered)) {
                edit.disabled = true;
                doubts.raise(LOST_COUNT.formatted(headers.line));
            }
            renumbered |= editHeader.renumbers();
        }
    }

    /**
     * Tells whether this edit follows one that renumbers and that this record has bypassed. Their order is known only
     * if the chain lists both. Otherwise it warns, and assumes not.
     */
    private boolean followsAbsentRenumbering(
            TrackedEdit edit, List<TrackedEdit> onRecord, RecordHeaders headers, LineObserver observer) {
        boolean follows = false;
        for (TrackedEdit other : all()) {
            if (!other.renumbers || other.changedNothing || onRecord.contains(other)) {
                continue;
            }
            if (edit.listed && other.listed) {
                follows |= chain().before(edit.hash()).lists(other.hash());
            } else if (!warnedOfOrder) {
                warnedOfOrder = true;
                observer.warning(UNKNOWN_ORDER.formatted(headers.line));
            }
        }
        return follows;
    }

    private boolean isLastToRenumber(List<TrackedEdit> onRecord, int index) {
        List<TrackedEdit> upToIt = onRecord.subList(0, index + 1);
        return all().stream().allMatch(edit -> !edit.renumbers || upToIt.contains(edit));
    }

    /** Tells whether a transform has counted a repeated first record's lines, perhaps differently than before. */
    private boolean recountsStart(RecordHeaders headers, List<TrackedEdit> onRecord) {
        return (headers.last || onRecord.stream().anyMatch(edit -> edit.countsLines))
                && headers.edits.stream().anyMatch(editHeader -> !editHeader.deferred())
                && all().stream().anyMatch(edit -> edit.bypassed && edit.alwaysAddsHeader() && mayHavePredicate(edit));
    }

    private boolean mayHavePredicate(TrackedEdit edit) {
        return !edit.listed || chain().equalEdits(edit.hash()).has(TransformChain.Trait.HAS_PREDICATE);
    }

    private boolean knowsPlace(
            TrackedEdit edit, EditHeader editHeader, RecordHeaders headers, long firstNew, boolean renumbered) {
        EditStep step = edit.step;
        EditStage stage = edit.stage;
        if (!editHeader.deferred() && headers.startsFile()) {
            return true;
        } else if (edit.prepends() || (step == null && renumbered)) {
            // A prepend is the only numbered edit that a transform makes itself on renumbered lines.
            return hasOutput || !edit.bypassed;
        } else if (step == null || stage == null) {
            return false;
        }
        boolean sawAll = !missedLines(edit);
        // A transform that made the edit itself used the file's numbers, so the count has to agree with those.
        return editHeader.deferred()
                ? sawAll || stage.linesSeen() >= step.lastLine()
                : (sawAll && stage.linesSeen() == firstNew - 1) || edit.isPast(headers.line);
    }

    private void update(TrackedEdit edit, EditHeader editHeader, RecordHeaders headers, DoubtHandler doubts)
            throws IOException {
        edit.disabled |= chains.hasLost(edit.hash());
        edit.renumbers = editHeader.renumbers();
        edit.changedNothing &= !editHeader.deferred() && !headers.edited;
        edit.hadLineNumber = editHeader.linesSeen() > 0;
        if (edit.stage == null
                && (editHeader.deferred() || !editHeader.stepText().isEmpty())) {
            start(edit, editHeader.stepText(), start == RecordArrival.START_LOST || headers.startPassedOver, doubts);
        }
    }

    private void start(TrackedEdit edit, String stepText, boolean inMidLog, DoubtHandler doubts) throws IOException {
        EditStage stage = edit.start(stepText);
        EditStep step = edit.step;
        stage.linesSeen(edit.prepends() ? 0 : skipped);
        if (hasOutput) {
            edit.cancelPrepend();
        }
        if (step instanceof EditStep.SpliceAt splice && splice.line() > 0 && splice.line() <= skipped) {
            throw new EditFailedException(
                    "nothing can be spliced in after line %d, which skip.lines left out; use line 0"
                            .formatted(splice.line()));
        }
        boolean toggles = step instanceof EditStep.DeleteBetween range
                && range.from().source().equals(range.until().source());
        if (inMidLog && step != null && (step.limit() > 0 || toggles)) {
            edit.disabled = true;
            doubts.raise("an edit counts its matches from the start of the file, which the sink has not had, as under"
                    + " follow.start=end, so it is not made until the next rotation");
        } else if (inMidLog && step instanceof EditStep.DeleteBetween) {
            doubts.observer().warning(RANGE_IN_MID_LOG);
        }
    }

    boolean missedLines(TrackedEdit edit) {
        return edit.bypassed || hasGaps;
    }

    void save(DataOutput state) throws IOException {
        state.writeLong(skipped);
        registry.save(state);
        state.writeBoolean(hasGaps);
        state.writeUTF(start.name());
        state.writeBoolean(hasOutput);
    }

    void restore(DataInput state, boolean extended) throws IOException {
        skipped = state.readLong();
        registry.restore(state, extended);
        hasGaps = extended && state.readBoolean();
        start = extended ? RecordArrival.valueOf(state.readUTF()) : RecordArrival.NEXT;
        hasOutput = extended && state.readBoolean();
    }
}
