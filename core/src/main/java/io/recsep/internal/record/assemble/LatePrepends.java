package io.recsep.internal.record.assemble;

import io.recsep.Separator;
import io.recsep.internal.lines.LineWriter;
import io.recsep.internal.record.EditHeader;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.edit.TransformChain;
import io.recsep.internal.record.edit.TransformChain.Trait;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes a prepend's lines when no record brings them. A Splice with {@code line=0} puts them in the record of line 1.
 * If that line was dropped, or a Filter removed its record, the sink writes them before the first remaining line.
 */
record LatePrepends(TrackedEdits tracked, GapTracker gaps, LineWriter writer, DeferredEdits edits) {
    private static final String AFTER_GAP = "its first line is gone, so the sink itself writes the lines that a Splice"
            + " puts before it, and later transforms may not have seen them. That is right if the Splice is last in"
            + " the chain. Otherwise put it last, or before the transform that drops the line";

    private static final String AFTER_RESTART = "its first lines were dropped, and after a restart the transforms that"
            + " follow a Splice have not seen the lines that it puts before the first. Put the Splice last";

    /** Saves which edits follow each pending prepend. Call it before the route changes. */
    static void rememberFollowers(List<TrackedEdit> route) {
        for (int index = 0; index < route.size(); index++) {
            TrackedEdit edit = route.get(index);
            edit.followers = edit.isPendingPrepend() ? List.copyOf(route.subList(index + 1, route.size())) : List.of();
        }
    }

    /**
     * Writes the pending lines if this record has the first remaining line and does not bring them.
     *
     * @param onRecord the edit for each of the record's edit headers
     */
    void beforeRecord(RecordHeaders headers, List<TrackedEdit> onRecord, List<TrackedEdit> route, DoubtHandler doubts)
            throws IOException {
        boolean tooLate = writer.hasEndedLine();
        for (int index = 0; index < onRecord.size(); index++) {
            TrackedEdit edit = onRecord.get(index);
            EditHeader editHeader = headers.edits.get(index);
            if (tooLate || edit.bypassed || edit.disabled || (!editHeader.deferred() && headers.startsFile())) {
                edit.cancelPrepend();
            } else if (edit.isPendingPrepend() && editHeader.deferred() && tracked.hasGaps) {
                check(edit, true, doubts);
            } else if (edit.isPendingPrepend() && !editHeader.deferred() && !route.contains(edit)) {
                if (editHeader.lastEnding() != null) {
                    check(edit, !edit.followers.isEmpty(), doubts);
                    write(edit, editHeader.lastEnding());
                } else if (headers.more > 0) {
                    edit.cancelPrepend();
                    doubts.raise("the lines that a Splice puts before the first are lost, since line " + headers.line
                            + " has come again through other edits than before");
                }
            }
        }
    }

    /** Writes the pending lines if no line remains. An edit on the route does that itself when it finishes. */
    void atEnd(List<TrackedEdit> route, DoubtHandler doubts) throws IOException {
        rememberFollowers(route);
        for (TrackedEdit edit : tracked.all()) {
            if (edit.bypassed) {
                edit.cancelPrepend();
            }
            if (edit.isPendingPrepend() && !edit.disabled) {
                if (tracked.all().stream().anyMatch(tracked::missedLines)) {
                    check(edit, route.contains(edit) || !edit.followers.isEmpty(), doubts);
                }
                if (!route.contains(edit)) {
                    write(edit, edits.endingOfRule());
                }
            }
        }
    }

    /**
     * Reports if the later edits cannot be applied to the prepended lines as the chain would have. The sink cannot run
     * a predicate on them, and after a gap they have no line numbers.
     *
     * @param knowsFollowers whether a record has brought the step text of the later edits
     */
    private void check(TrackedEdit edit, boolean knowsFollowers, DoubtHandler doubts) throws IOException {
        TransformChain later = tracked.chain().after(edit.hash());
        boolean isRight = !later.has(Trait.HAS_PREDICATE)
                && (knowsFollowers || !later.has(Trait.EDITS))
                && !(tracked.hasGaps && later.has(Trait.NUMBERED));
        if (edit.listed && !isRight && !tracked.hasGaps) {
            doubts.raise(AFTER_RESTART);
        } else if (!edit.listed || !isRight) {
            gaps.reportOnce(AFTER_GAP, 0, doubts);
        }
    }

    private void write(TrackedEdit edit, Separator ending) throws IOException {
        List<TrackedEdit> route = new ArrayList<>(List.of(edit));
        route.addAll(edit.followers);
        edits.connect(route);
        if (edit.stage != null) {
            edit.stage.lastEnding(ending);
            edit.stage.finish();
        }
    }
}
