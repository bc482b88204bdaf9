package io.recsep.internal.record.edit;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.edit.StepCodec;
import io.recsep.internal.lines.SeparatorRule;
import io.recsep.internal.record.EditHeader;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordLines;
import io.recsep.internal.record.SplitHeader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Predicts a record's lines after the sink has made its deferred edits. A predicate that follows those edits should
 * test these lines, which the value does not show yet. With "replace the first x by y" deferred, the line "x" may stay
 * or become "y", so there can be several outcomes.
 */
final class EditedLines {
    private static final int MAX_LINES = 100_000;

    /** Caches parsed steps, so that their regexes are not compiled again for each record. */
    static final class Steps {
        private final Map<String, EditStep> byText = new HashMap<>();

        EditStep of(EditHeader edit) throws EditFailedException {
            if (byText.size() > 2 * EditHeader.MAX_EDITS) {
                byText.clear();
            }
            try {
                return byText.computeIfAbsent(edit.stepText(), StepCodec::parse);
            } catch (IllegalArgumentException e) {
                throw new EditFailedException("header recsep.edits is wrong");
            }
        }
    }

    final Encoding encoding;
    /** The lines after the edits that are sure to apply. */
    List<Piece> certain;
    /** What those lines become if a replacement has not reached its limit yet. */
    List<Piece> variants = List.of();
    /** The lines that a Splice may put beside them. */
    List<Piece> added = List.of();
    /** Whether a new line takes its ending from a line in another record. */
    boolean guessedEnding;

    private final SeparatorRule rule;
    private long matches;

    EditedLines(RecordLines unedited, RecordHeaders headers) throws EditFailedException {
        rule = SplitHeader.ruleOf(headers);
        encoding = unedited.encoding();
        certain = unedited.all();
    }

    static EditedLines of(RecordLines record, RecordHeaders headers, Steps steps) throws IOException {
        EditedLines lines = new EditedLines(record, headers);
        boolean mayBeDeleted = false;
        for (EditHeader edit : headers.edits) {
            if (edit.deferred() && steps.of(edit) instanceof EditStep.Delete) {
                mayBeDeleted = true;
            } else if (edit.deferred()) {
                // In UTF-8, since an edit may bring any text.
                lines = lines.encoding.isUtf8() ? lines : new EditedLines(record.transcoded(Encoding.utf8()), headers);
                lines.guessedEnding |= mayBeDeleted && steps.of(edit).prepends();
                lines.apply(steps.of(edit));
            }
        }
        return lines;
    }

    private void apply(EditStep step) throws IOException {
        if (step instanceof EditStep.ChangeEnding || (step instanceof EditStep.ReplaceMatches && step.limit() == 0)) {
            certain = run(step, certain);
            variants = run(step, variants);
            added = run(step, added);
            return;
        }
        List<Piece> nextVariants = new ArrayList<>(variants);
        List<Piece> nextAdded = new ArrayList<>(added);
        for (List<Piece> lines : List.of(certain, variants, added)) {
            List<Piece> into = step instanceof EditStep.ReplaceMatches && lines != added ? nextVariants : nextAdded;
            for (Piece line : lines) {
                addOutcomes(step, line, into);
            }
        }
        if (step.prepends() && certain.isEmpty()) {
            nextAdded.addAll(run(step, certain));
        }
        variants = nextVariants;
        added = nextAdded;
    }

    /** Adds what the step can make of a line, for each count of matches or lines that the sink may have there. */
    private void addOutcomes(EditStep step, Piece line, List<Piece> into) throws IOException {
        if (step instanceof EditStep.ReplaceMatches replace) {
            long left = 0;
            do {
                addOutcome(new EditStep.ReplaceMatches(replace.find(), replace.with(), ++left), line, into);
            } while (left < replace.limit() && matches == left);
        } else if (step instanceof EditStep.SpliceAt splice && !step.prepends()) {
            addOutcome(new EditStep.SpliceAt(1, splice.lines(), null), line, into);
        } else {
            addOutcome(step, line, into);
        }
    }

    private void addOutcome(EditStep step, Piece line, List<Piece> into) throws IOException {
        List<Piece> outcome = run(step, List.of(line));
        if (matches > 0) {
            into.addAll(outcome);
        }
        if (into.size() > MAX_LINES) {
            throw new EditFailedException("the edits that wait have too many outcomes");
        }
    }

    private List<Piece> run(EditStep step, List<Piece> lines) throws IOException {
        EditStage stage = step.start();
        stage.rule(rule);
        RecordLines outcome = RecordLines.of(lines, Encoding.utf8()).editedBy(stage, 0, true);
        matches = stage.matches();
        guessedEnding |= stage.usedFallbackEnding();
        return outcome.all();
    }
}
