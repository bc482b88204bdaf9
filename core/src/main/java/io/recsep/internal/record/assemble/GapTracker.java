package io.recsep.internal.record.assemble;

import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.StepCodec;
import io.recsep.internal.record.EditHeader;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.edit.PrependTracker;
import io.recsep.internal.record.edit.TransformChain;
import io.recsep.internal.record.edit.TransformChain.Member;
import io.recsep.internal.record.edit.TransformChain.Trait;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Checks whether missing records may have made one file's edits wrong. A Filter that is first in the chain does no
 * harm. A later one can remove the record on which an edit was deferred, such as the first match of "replace the first
 * x". That record's edit headers are gone with it, so the checks go by the chain.
 */
final class GapTracker {
    private static final String LOST_COUNT = "an edit goes by line numbers, and has lost its count at line %d: it"
            + " follows or has followed a transform that adds or drops lines, and records are missing. Put the one"
            + " with line numbers first";

    private static final String UNSEEN_LINES = "lines are missing before line %d, and an edit with line numbers, a"
            + " limit or a range has not seen them. That is right only if a Filter that is first in the chain removed"
            + " them";

    private static final String BORROWED_ENDING = "lines are missing before line %d, which has no ending, so the new"
            + " lines beside it may not end as the line before it did";

    private static final String LINE_MAY_BE_MISSING = "lines are missing, and the one that an edit names by its number"
            + " may be among them or past the end, so that edit may not have been made";

    private static final String UNKNOWN_START = "the first lines are missing, and nothing shows that the present"
            + " transforms removed them, so an edit with line or lines may be in the wrong place. The causes are a"
            + " changed config, lost records, a sink that restarted while it removed them, or a removal that leaves no"
            + " sign";

    private static final String SPLICE_MAY_BE_MISSING = "all lines before line %d are missing, and so may be those that"
            + " a Splice put among them. Drop lines only by DropLines without remove, or put the Splice last if it has"
            + " line=0";

    private static final String HIDDEN_PREPEND = "the first lines are missing, and with them may be those that a Splice"
            + " put before the first, or the one that its predicate went by. Put the Splice after the transforms that"
            + " remove records";

    private static final String WITHOUT_REMOVE =
            ". recsep's sink does not need remove=true, so set it only in another sink's connector";

    private static final String FORMER_REMOVE = ". A former config had remove=true, which may have taken them. The"
            + " source remembers that until the file is sent again, and the sink for staged.timeout.ms";

    private final ChainTracker chains;

    /** For each hash, how many numbered edits with it have followed a transform that adds or drops lines. */
    private final Map<String, Integer> renumbered = new TreeMap<>();

    /** Whether one of the file's chains has had a DropLines with {@code remove}. */
    private boolean removes;

    private boolean hasGaps;
    private final Set<String> reported = new HashSet<>();

    GapTracker(ChainTracker chains) {
        this.chains = chains;
    }

    /** Call it for each chain that the file's records come through. */
    void addChain(TransformChain chain) {
        removes |= chain.removesLines();
        for (Member edit : chain.members()) {
            String editHash = edit.editHash();
            if (edit.has(Trait.NUMBERED)
                    && chain.before(editHash).has(Trait.RENUMBERS)
                    && renumbered.size() < EditHeader.MAX_EDITS) {
                renumbered.merge(editHash, chain.equalEdits(editHash).size(), Math::max);
            }
        }
    }

    /** Tells whether a record needs {@link #checkBefore}, as nearly none does. */
    boolean needsCheck(RecordArrival arrival) {
        return arrival.followsGap() || (hasGaps && removes && !renumbered.isEmpty());
    }

    /** Call it before a record's lines are written. */
    void checkBefore(RecordHeaders headers, RecordArrival arrival, ChainTracker.FilePoint progress, DoubtHandler doubts)
            throws EditFailedException {
        hasGaps = true;
        removes |= headers.removeEarlier && lacksStart(headers, arrival);
        if (removes) {
            checkCounts(progress, doubts);
        }
        if (arrival == RecordArrival.FIRST_KEPT || (arrival == RecordArrival.AFTER_GAP && !progress.hasOutput())) {
            checkStart(headers, arrival, doubts);
        }
    }

    /**
     * Call it once a record's lines are written, and before the file is finished.
     *
     * @param expected the line that the record would have started with, had none been missing just before it
     */
    void checkAfter(RecordHeaders headers, long expected, List<TrackedEdit> edits, DoubtHandler doubts)
            throws EditFailedException {
        boolean unseen = chains.filtersLate();
        boolean mayMissLine = false;
        for (TrackedEdit edit : edits) {
            EditStage stage = edit.stage;
            boolean filteredFirst = edit.listed && chains.chain().has(Trait.REMOVES_RECORDS);
            unseen |= !edit.disabled && edit.remembersMatches() && !filteredFirst;
            if (stage != null && stage.borrowedEnding() && !edit.prepends()) {
                reportOnce(BORROWED_ENDING, headers.line, doubts);
            }
            mayMissLine |= edit.step instanceof EditStep.SpliceAt splice
                    && expected <= splice.line()
                    && splice.line() < headers.line;
        }
        for (String stepText : headers.endChecks) {
            EditStep step = StepCodec.parseHeader(stepText, "recsep.edits.end");
            mayMissLine |= !surelyFits(step, EditHeader.hash(stepText), headers, edits);
        }
        if (unseen) {
            reportOnce(UNSEEN_LINES, headers.line, doubts);
        }
        if (mayMissLine) {
            report(LINE_MAY_BE_MISSING, doubts);
        }
    }

    void reportOnce(String format, long line, DoubtHandler doubts) throws EditFailedException {
        if (reported.add(format)) {
            report(format.formatted(line), doubts);
        }
    }

    /**
     * Raises a doubt if a DropLines with {@code remove} may have caused the gap. For other gaps it only warns, since
     * release 1.0.0 published such files.
     */
    private void report(String reason, DoubtHandler doubts) throws EditFailedException {
        if (removes) {
            doubts.raise(reason + (chains.chain().removesLines() ? WITHOUT_REMOVE : FORMER_REMOVE));
        } else {
            doubts.observer().warning(reason);
        }
    }

    /** Reports unfinished edits that count lines: the records that would show a lost count may have been removed. */
    private void checkCounts(ChainTracker.FilePoint progress, DoubtHandler doubts) throws EditFailedException {
        for (Map.Entry<String, Integer> equal : renumbered.entrySet()) {
            long done = progress.editsWith(equal.getKey())
                    .filter(edit -> edit.isPast(progress.line()))
                    .count();
            if (done < equal.getValue() && chains.markLost(equal.getKey())) {
                report(LOST_COUNT.formatted(progress.line()), doubts);
            }
        }
        renumbered.clear();
    }

    /** Tells whether the first lines are missing, and nothing shows which chain removed them. */
    private static boolean lacksStart(RecordHeaders headers, RecordArrival arrival) {
        return arrival == RecordArrival.FIRST_KEPT && !headers.startSeen;
    }

    private void checkStart(RecordHeaders headers, RecordArrival arrival, DoubtHandler doubts)
            throws EditFailedException {
        TransformChain chain = chains.chain();
        if (lacksStart(headers, arrival) && (chain.has(Trait.NUMBERED) || chain.has(Trait.PREPENDS))) {
            report(UNKNOWN_START, doubts);
        }
        List<String> hashes =
                EditIdentity.of(headers).stream().map(EditIdentity::editHash).toList();
        if (chain.has(edit -> edit.has(Trait.PREPENDS)
                && chain.after(edit.editHash()).has(Trait.REMOVES_RECORDS)
                && (edit.has(Trait.HAS_PREDICATE) || !hashes.contains(edit.editHash())))) {
            report(HIDDEN_PREPEND, doubts);
        }
        for (int index = 0; arrival == RecordArrival.FIRST_KEPT && index < hashes.size(); index++) {
            EditHeader editHeader = headers.edits.get(index);
            if (editHeader.linesSeen() > PrependTracker.STEP_TEXT_LINES
                    && editHeader.stepText().isEmpty()
                    && mayLoseLines(hashes.get(index))) {
                report(SPLICE_MAY_BE_MISSING.formatted(headers.line), doubts);
            }
        }
    }

    /** Tells whether a numbered edit may be a Splice whose new lines have gone missing with the start. */
    private boolean mayLoseLines(String editHash) {
        TransformChain equal = chains.chain().equalEdits(editHash);
        boolean onlyRemove = removes && !chains.chain().has(Member::isFilter);
        return equal.size() == 0 || equal.has(Trait.PREPENDS) || (equal.has(Trait.ADDS_LINES) && !onlyRemove);
    }

    /** Tells whether the file surely had the lines that an edit on its end marker needs. */
    private boolean surelyFits(EditStep step, String editHash, RecordHeaders end, List<TrackedEdit> edits) {
        // The record with an edit's last line carries its step text. Missing lines that were to be dropped do no harm.
        boolean hasItsLines = step instanceof EditStep.DeleteLines && step.linesNeeded() < end.line;
        for (TrackedEdit edit : edits) {
            EditStage stage = edit.stage;
            if (edit.hash().equals(editHash)
                    && (stage == null ? hasItsLines : step.linesNeeded() <= stage.linesSeen())) {
                return true;
            }
        }
        // If nothing else can have removed those lines, this DropLines did. A lost count has been reported already.
        return hasItsLines && (removes || end.tested.tests().isEmpty());
    }

    void save(DataOutput state) throws IOException {
        state.writeBoolean(removes);
        state.writeBoolean(hasGaps);
        state.writeByte(renumbered.size());
        for (Map.Entry<String, Integer> edits : renumbered.entrySet()) {
            state.writeUTF(edits.getKey());
            state.writeShort(edits.getValue());
        }
    }

    void restore(DataInput state) throws IOException {
        removes = state.readBoolean();
        hasGaps = state.readBoolean();
        for (int left = state.readUnsignedByte(); left > 0; left--) {
            renumbered.put(state.readUTF(), state.readUnsignedShort());
        }
    }
}
