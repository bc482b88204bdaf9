package io.recsep.internal.format;

import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.edit.Stage;
import io.recsep.internal.edit.Step;
import java.util.List;

/**
 * What the sink says of a file's edits when records are missing. A Filter that comes first in the chain does no harm. A
 * later one also removes what the edits before it have left to the sink.
 */
final class GapWarnings {
    private static final String UNSEEN_LINES =
            "lines are missing before line %d, and an edit with line numbers, a limit or"
                    + " a range has not seen them. That is right only if a Filter that is first in the chain removed them";

    private static final String BORROWED_ENDING =
            "lines are missing before line %d, which has no ending, so the new lines"
                    + " beside it may not end as the line before it did";

    private static final String PASSED_OVER =
            "lines are missing, and among them may be the one that an edit names by its"
                    + " number, so that edit may not have been made";

    private static final String UNEXPLAINED =
            "the first lines are missing, though no transform now removes records. An edit with line numbers goes by"
                    + " the file's own, which is wrong if it followed one that removed those lines";

    private static final String HIDDEN_PREPEND =
            "the first lines are missing, and with them may be those that a Splice put before the first, or the one that its"
                    + " predicate went by. Put the Splice after the transforms that remove records";

    private boolean saidUnseen;
    private boolean saidBorrowed;

    /** Call it when records are missing before any line is written. Only the chain tells what they went through. */
    static void atStart(Tags tags, Chain chain, LineObserver observer) {
        if (chain.has(Chain.Trait.NUMBERED) && !chain.has(Chain.Trait.REMOVES_RECORDS)) {
            observer.warning(UNEXPLAINED);
        }
        List<String> named = EditName.of(tags).stream().map(EditName::settings).toList();
        if (chain.has(edit -> edit.has(Chain.Trait.PREPENDS)
                && chain.after(edit.settings()).has(Chain.Trait.REMOVES_RECORDS)
                && (edit.has(Chain.Trait.GUARDED) || !named.contains(edit.settings())))) {
            observer.warning(HIDDEN_PREPEND);
        }
    }

    /**
     * Call it once a record's lines are written, and before the file is finished.
     *
     * @param expected the line that the record would have started with, had none been missing just before it
     */
    void after(Tags tags, long expected, List<KnownEdit> edits, ChainWatch watch, LineObserver observer)
            throws EditFailedException {
        boolean unseen = watch.filtersLate();
        boolean passedOver = false;
        for (KnownEdit edit : edits) {
            Stage stage = edit.stage;
            boolean filteredFirst = edit.listed && watch.chain().has(Chain.Trait.REMOVES_RECORDS);
            unseen |= !edit.givenUp && edit.remembersMatches() && !filteredFirst;
            if (!saidBorrowed && stage != null && stage.borrowedEnding() && !edit.prepends()) {
                saidBorrowed = true;
                observer.warning(BORROWED_ENDING.formatted(tags.line));
            }
            passedOver |=
                    edit.step instanceof Step.SpliceAt splice && expected <= splice.line() && splice.line() < tags.line;
        }
        for (String spelling : tags.endChecks) {
            Step step = KnownEdit.parse(spelling, "recsep.edits.end");
            passedOver |= !surelyFits(step, EditNote.hash(spelling), tags, edits);
        }
        if (unseen && !saidUnseen) {
            saidUnseen = true;
            observer.warning(UNSEEN_LINES.formatted(tags.line));
        }
        if (passedOver) {
            observer.warning(PASSED_OVER);
        }
    }

    private static boolean surelyFits(Step step, String settings, Tags end, List<KnownEdit> edits) {
        // The record that has an edit's last line spells it. Lines that were to be dropped are not missed.
        boolean hasItsLines = step instanceof Step.DeleteLines && step.linesNeeded() < end.line;
        for (KnownEdit edit : edits) {
            Stage stage = edit.stage;
            if (edit.name.settings().equals(settings)
                    && (stage == null ? hasItsLines : step.linesNeeded() <= stage.linesSeen())) {
                return true;
            }
        }
        return hasItsLines && end.tested.tests().isEmpty(); // with no predicate, DropLines has removed them itself
    }
}
