package io.recsep.internal.format;

import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.edit.Stage;
import io.recsep.internal.edit.Step;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * Whether each edit that a file's records have named still knows its place in the file. An edit that counts lines must
 * have seen every record from the first. One that has not is given up, and never counts from where it is.
 */
final class KnownEdits {
    private static final String LOST_COUNT = "an edit goes by line numbers, and they are not known at line %d: an"
            + " earlier transform changes them, and one of the two has seen only some records, as with a predicate, a"
            + " Filter, a changed config or a sink that starts late. Put the one with line numbers first, between files";

    private static final String UNKNOWN_ORDER =
            "at line %d an edit goes by the file's own line numbers. That is right only"
                    + " if it comes before the transforms that add or drop lines, which the sink cannot tell when each has seen"
                    + " only some records";

    private static final String RANGE_IN_MID_LOG =
            "the sink has not had the start of the file, so DropLines takes its first line to be outside any range";

    final EditRoster roster = new EditRoster();
    private final ChainWatch watch;
    private long skipped;
    private boolean saidOrder;

    /** How the first record with a note arrived. */
    private Arrival start = Arrival.NEXT;

    /** Whether the output has a whole line, so that nothing can go before its first any more. */
    boolean hasOutput;

    boolean hasGaps;

    KnownEdits(ChainWatch watch) {
        this.watch = watch;
    }

    List<KnownEdit> all() {
        return roster.all();
    }

    /**
     * Takes in a record's notes, and returns the edit of each.
     *
     * @param firstNew the first of its lines that is not written to its end
     */
    List<KnownEdit> meet(Tags tags, Arrival arrival, long firstNew, Doubts doubts) throws IOException {
        skipped = Math.max(skipped, tags.skipped);
        hasGaps |= arrival.followsGap();
        start = all().isEmpty() ? arrival : start;
        List<KnownEdit> named = roster.identify(tags, arrival, watch, doubts.observer());
        for (int index = 0; index < named.size(); index++) {
            learn(named.get(index), tags.edits.get(index), tags, doubts);
        }
        if (tags.holdsText()) {
            checkPlaces(named, tags, firstNew, doubts);
            roster.checkTwins(named, tags, watch.chain(), doubts.observer());
            if (tags.startsFile() && !arrival.startsOutput() && countsAnew(tags, named)) {
                doubts.raise("its start has come again through other edits than before, since a transform was changed"
                        + " or has a predicate");
            }
        }
        return named;
    }

    private void checkPlaces(List<KnownEdit> named, Tags tags, long firstNew, Doubts doubts) throws IOException {
        for (KnownEdit edit : all()) {
            edit.bypassed |= !named.contains(edit);
        }
        boolean renumbered = false;
        for (int index = 0; index < named.size(); index++) {
            KnownEdit edit = named.get(index);
            EditNote note = tags.edits.get(index);
            edit.counts |= renumbered;
            if (edit.prepends() && !hasOutput && !hasGaps && tags.part == 0 && isLastToRenumber(named, index)) {
                edit.bypassed = false; // what it missed had no line left when it came there
            } else if (edit.goesByNumbers() && !edit.counts && edit.bypassed) {
                edit.counts = followsAbsentRenumbering(edit, named, tags, doubts.observer());
            }
            if (((edit.goesByNumbers() && edit.counts) || edit.prepends())
                    && !edit.givenUp
                    && !knowsPlace(edit, note, tags, firstNew, renumbered)) {
                edit.givenUp = true;
                doubts.raise(LOST_COUNT.formatted(tags.line));
            }
            renumbered |= note.renumbers();
        }
    }

    /**
     * Tells whether an edit that changes line numbers, and that this record has missed, may come before this one. Unless
     * both are listed there is nothing to go by, so it warns.
     */
    private boolean followsAbsentRenumbering(KnownEdit edit, List<KnownEdit> named, Tags tags, LineObserver observer) {
        boolean follows = false;
        for (KnownEdit other : all()) {
            if (!other.renumbers || other.idle || named.contains(other)) {
                continue;
            }
            if (edit.listed && other.listed) {
                follows |= watch.chain().before(edit.name.settings()).lists(other.name.settings());
            } else if (!saidOrder) {
                saidOrder = true;
                observer.warning(UNKNOWN_ORDER.formatted(tags.line));
            }
        }
        return follows;
    }

    private boolean isLastToRenumber(List<KnownEdit> named, int index) {
        List<KnownEdit> upToIt = named.subList(0, index + 1);
        return all().stream().allMatch(edit -> !edit.renumbers || upToIt.contains(edit));
    }

    /** A transform counts within a file's first record, whose written lines may have been counted otherwise. */
    private boolean countsAnew(Tags tags, List<KnownEdit> named) {
        return (tags.last || named.stream().anyMatch(edit -> edit.counts))
                && tags.edits.stream().anyMatch(note -> !note.waits())
                && all().stream().anyMatch(edit -> edit.bypassed && edit.isAlwaysNoted() && mayBeGuarded(edit));
    }

    private boolean mayBeGuarded(KnownEdit edit) {
        return !edit.listed || watch.chain().equalEdits(edit.name.settings()).has(Chain.Trait.GUARDED);
    }

    private boolean knowsPlace(KnownEdit edit, EditNote note, Tags tags, long firstNew, boolean renumbered) {
        Step step = edit.step;
        Stage stage = edit.stage;
        if (!note.waits() && tags.startsFile()) {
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
                : (sawAll && stage.linesSeen() == firstNew - 1) || edit.isPast(tags.line);
    }

    private void learn(KnownEdit edit, EditNote note, Tags tags, Doubts doubts) throws IOException {
        edit.givenUp |= watch.hasLost(edit.name.settings());
        edit.renumbers = note.renumbers();
        edit.idle &= !note.waits() && !tags.edited;
        edit.notedNumber = note.linesSeen() > 0;
        if (edit.stage == null && (note.waits() || !note.step().isEmpty())) {
            start(edit, note.step(), start == Arrival.START_LOST || tags.startPassedOver, doubts);
        }
    }

    private void start(KnownEdit edit, String spelling, boolean inMidLog, Doubts doubts) throws IOException {
        Stage stage = edit.start(spelling);
        Step step = edit.step;
        stage.linesSeen(edit.prepends() ? 0 : skipped);
        if (hasOutput) {
            edit.settle();
        }
        if (step instanceof Step.SpliceAt splice && splice.line() > 0 && splice.line() <= skipped) {
            throw new EditFailedException(
                    "nothing can be spliced in after line %d, which skip.lines left out; use line 0"
                            .formatted(splice.line()));
        }
        boolean toggles = step instanceof Step.DeleteBetween range
                && range.from().source().equals(range.until().source());
        if (inMidLog && step != null && (step.limit() > 0 || toggles)) {
            edit.givenUp = true;
            doubts.raise("an edit counts its matches from the start of the file, which the sink has not had, as under"
                    + " follow.start=end, so it is not made until the next rotation");
        } else if (inMidLog && step instanceof Step.DeleteBetween) {
            doubts.observer().warning(RANGE_IN_MID_LOG);
        }
    }

    boolean missedLines(KnownEdit edit) {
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
        start = secondForm ? Arrival.valueOf(state.readUTF()) : Arrival.NEXT;
        hasOutput = secondForm && state.readBoolean();
    }
}
