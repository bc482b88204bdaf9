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
 * Whether each edit that a file's records have named still knows its place in the file. An edit that counts lines must
 * have seen every record from the first. One that has not is given up, and never counts from where it is.
 */
final class TrackedEdits {
    private static final String LOST_COUNT = "an edit goes by line numbers, and they are not known at line %d: an"
            + " earlier transform changes them, and one of the two has seen only some records, as with a predicate, a"
            + " Filter, a changed config or a sink that starts late. Put the one with line numbers first, between files";

    private static final String UNKNOWN_ORDER =
            "at line %d an edit goes by the file's own line numbers. That is right only"
                    + " if it comes before the transforms that add or drop lines, which the sink cannot tell when each has seen"
                    + " only some records";

    private static final String RANGE_IN_MID_LOG =
            "the sink has not had the start of the file, so DropLines takes its first line to be outside any range";

    final EditRegistry roster = new EditRegistry();
    private final ChainTracker watch;
    private long skipped;
    private boolean saidOrder;

    /** How the first record with a note arrived. */
    private RecordArrival start = RecordArrival.NEXT;

    /** Whether the output has a whole line, so that nothing can go before its first any more. */
    boolean hasOutput;

    boolean hasGaps;

    TrackedEdits(ChainTracker watch) {
        this.watch = watch;
    }

    List<TrackedEdit> all() {
        return roster.all();
    }

    /**
     * Takes in a record's notes, and returns the edit of each.
     *
     * @param firstNew the first of its lines that is not written to its end
     */
    List<TrackedEdit> meet(RecordHeaders headers, RecordArrival arrival, long firstNew, DoubtHandler doubts)
            throws IOException {
        skipped = Math.max(skipped, headers.skipped);
        hasGaps |= arrival.followsGap();
        start = all().isEmpty() ? arrival : start;
        List<TrackedEdit> named = roster.identify(headers, arrival, watch, doubts.observer());
        for (int index = 0; index < named.size(); index++) {
            learn(named.get(index), headers.edits.get(index), headers, doubts);
        }
        if (headers.holdsText()) {
            checkPlaces(named, headers, firstNew, doubts);
            roster.checkTwins(named, headers, watch.chain(), doubts.observer());
            if (headers.startsFile() && !arrival.startsOutput() && countsAnew(headers, named)) {
                doubts.raise("its start has come again through other edits than before, since a transform was changed"
                        + " or has a predicate");
            }
        }
        return named;
    }

    private void checkPlaces(List<TrackedEdit> named, RecordHeaders headers, long firstNew, DoubtHandler doubts)
            throws IOException {
        for (TrackedEdit edit : all()) {
            edit.bypassed |= !named.contains(edit);
        }
        boolean renumbered = false;
        for (int index = 0; index < named.size(); index++) {
            TrackedEdit edit = named.get(index);
            EditHeader note = headers.edits.get(index);
            edit.counts |= renumbered;
            if (edit.prepends() && !hasOutput && !hasGaps && headers.part == 0 && isLastToRenumber(named, index)) {
                edit.bypassed = false; // what it missed had no line left when it came there
            } else if (edit.goesByNumbers() && !edit.counts && edit.bypassed) {
                edit.counts = followsAbsentRenumbering(edit, named, headers, doubts.observer());
            }
            if (((edit.goesByNumbers() && edit.counts) || edit.prepends())
                    && !edit.givenUp
                    && !knowsPlace(edit, note, headers, firstNew, renumbered)) {
                edit.givenUp = true;
                doubts.raise(LOST_COUNT.formatted(headers.line));
            }
            renumbered |= note.renumbers();
        }
    }

    /**
     * Tells whether an edit that changes line numbers, and that this record has missed, may come before this one. Unless
     * both are listed there is nothing to go by, so it warns.
     */
    private boolean followsAbsentRenumbering(
            TrackedEdit edit, List<TrackedEdit> named, RecordHeaders headers, LineObserver observer) {
        boolean follows = false;
        for (TrackedEdit other : all()) {
            if (!other.renumbers || other.idle || named.contains(other)) {
                continue;
            }
            if (edit.listed && other.listed) {
                follows |= watch.chain().before(edit.name.settings()).lists(other.name.settings());
            } else if (!saidOrder) {
                saidOrder = true;
                observer.warning(UNKNOWN_ORDER.formatted(headers.line));
            }
        }
        return follows;
    }

    private boolean isLastToRenumber(List<TrackedEdit> named, int index) {
        List<TrackedEdit> upToIt = named.subList(0, index + 1);
        return all().stream().allMatch(edit -> !edit.renumbers || upToIt.contains(edit));
    }

    /** A transform counts within a file's first record, whose written lines may have been counted otherwise. */
    private boolean countsAnew(RecordHeaders headers, List<TrackedEdit> named) {
        return (headers.last || named.stream().anyMatch(edit -> edit.counts))
                && headers.edits.stream().anyMatch(note -> !note.waits())
                && all().stream().anyMatch(edit -> edit.bypassed && edit.isAlwaysNoted() && mayBeGuarded(edit));
    }

    private boolean mayBeGuarded(TrackedEdit edit) {
        return !edit.listed || watch.chain().equalEdits(edit.name.settings()).has(TransformChain.Trait.GUARDED);
    }

    private boolean knowsPlace(
            TrackedEdit edit, EditHeader note, RecordHeaders headers, long firstNew, boolean renumbered) {
        EditStep step = edit.step;
        EditStage stage = edit.stage;
        if (!note.waits() && headers.startsFile()) {
            return true;
        } else if (edit.prepends() || (step == null && renumbered)) { // no other is made on renumbered lines
            return hasOutput || !edit.bypassed;
        } else if (step == null || stage == null) {
            return false;
        }
        boolean sawAll = !missedLines(edit);
        // A transform that makes the edit itself goes by the file's numbers.
        return note.waits()
                ? sawAll || stage.linesSeen() >= step.lastLine()
                : (sawAll && stage.linesSeen() == firstNew - 1) || edit.isPast(headers.line);
    }

    private void learn(TrackedEdit edit, EditHeader note, RecordHeaders headers, DoubtHandler doubts)
            throws IOException {
        edit.givenUp |= watch.hasLost(edit.name.settings());
        edit.renumbers = note.renumbers();
        edit.idle &= !note.waits() && !headers.edited;
        edit.notedNumber = note.linesSeen() > 0;
        if (edit.stage == null && (note.waits() || !note.step().isEmpty())) {
            start(edit, note.step(), start == RecordArrival.START_LOST || headers.startPassedOver, doubts);
        }
    }

    private void start(TrackedEdit edit, String spelling, boolean inMidLog, DoubtHandler doubts) throws IOException {
        EditStage stage = edit.start(spelling);
        EditStep step = edit.step;
        stage.linesSeen(edit.prepends() ? 0 : skipped);
        if (hasOutput) {
            edit.settle();
        }
        if (step instanceof EditStep.SpliceAt splice && splice.line() > 0 && splice.line() <= skipped) {
            throw new EditFailedException(
                    "nothing can be spliced in after line %d, which skip.lines left out; use line 0"
                            .formatted(splice.line()));
        }
        boolean toggles = step instanceof EditStep.DeleteBetween range
                && range.from().source().equals(range.until().source());
        if (inMidLog && step != null && (step.limit() > 0 || toggles)) {
            edit.givenUp = true;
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
        roster.save(state);
        state.writeBoolean(hasGaps);
        state.writeUTF(start.name());
        state.writeBoolean(hasOutput);
    }

    void restore(DataInput state, boolean secondForm) throws IOException {
        skipped = state.readLong();
        roster.restore(state, secondForm);
        hasGaps = secondForm && state.readBoolean();
        start = secondForm ? RecordArrival.valueOf(state.readUTF()) : RecordArrival.NEXT;
        hasOutput = secondForm && state.readBoolean();
    }
}
