package io.recsep.internal.record.edit;

import io.recsep.internal.charset.Encoding;
import io.recsep.internal.edit.EditFailedException;
import io.recsep.internal.edit.EditStage;
import io.recsep.internal.edit.EditStep;
import io.recsep.internal.edit.Piece;
import io.recsep.internal.edit.StepCodec;
import io.recsep.internal.record.EditHeader;
import io.recsep.internal.record.RecordHeaders;
import io.recsep.internal.record.RecordLines;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a record's lines can be once the sink has made the edits that wait. A predicate after those edits is about these
 * lines, which the value does not show.
 *
 * @param certain the lines after the edits that are sure to apply
 * @param variants what they are instead if a replacement has not reached its limit
 * @param added the lines that a splice may put beside them
 * @param guessedEnding whether some take the ending of a line in another record
 */
record EditedLines(
        List<Piece> certain, List<Piece> variants, List<Piece> added, Encoding encoding, boolean guessedEnding) {
    private static final int MAX_LINES = 100_000;

    /** Spares each record the parsing of its notes' regexes. */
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

    static EditedLines unedited(RecordLines lines) {
        return new EditedLines(lines.all(), List.of(), List.of(), lines.encoding(), false);
    }

    static EditedLines of(RecordLines record, RecordHeaders headers, Steps steps) throws IOException {
        EditedLines lines = unedited(record);
        boolean mayBeDeleted = false;
        boolean prependsAfterDelete = false;
        for (EditHeader edit : headers.edits) {
            if (edit.deferred() && steps.of(edit) instanceof EditStep.Delete) {
                mayBeDeleted = true;
            } else if (edit.deferred()) {
                prependsAfterDelete |= mayBeDeleted && steps.of(edit).prepends();
                // In UTF-8, since an edit may bring any text.
                lines = lines.encoding.isUtf8() ? lines : unedited(record.transcoded(Encoding.utf8()));
                lines = lines.after(steps.of(edit));
            }
        }
        return prependsAfterDelete
                ? new EditedLines(lines.certain, lines.variants, lines.added, lines.encoding, true)
                : lines;
    }

    private EditedLines after(EditStep step) throws IOException {
        Trial trial = new Trial();
        boolean sure =
                step instanceof EditStep.ChangeEnding || (step instanceof EditStep.ReplaceMatches && step.limit() == 0);
        if (sure) {
            List<Piece> nextCertain = trial.run(step, certain);
            List<Piece> nextVariants = trial.run(step, variants);
            List<Piece> nextAdded = trial.run(step, added);
            return new EditedLines(
                    nextCertain, nextVariants, nextAdded, encoding, guessedEnding || trial.guessedEnding);
        }
        List<Piece> nextVariants = new ArrayList<>(variants);
        List<Piece> nextAdded = new ArrayList<>(added);
        for (List<Piece> lines : List.of(certain, variants, added)) {
            List<Piece> into = step instanceof EditStep.ReplaceMatches && lines != added ? nextVariants : nextAdded;
            for (Piece line : lines) {
                trial.addOutcomes(step, line, into);
            }
        }
        if (step.prepends() && certain.isEmpty()) {
            nextAdded.addAll(trial.run(step, certain));
        }
        return new EditedLines(certain, nextVariants, nextAdded, encoding, guessedEnding || trial.guessedEnding);
    }

    private static final class Trial {
        boolean guessedEnding;
        private long matches;

        /** Adds what the step makes of a line, for each state that the sink may find it in there. */
        void addOutcomes(EditStep step, Piece line, List<Piece> into) throws IOException {
            if (step instanceof EditStep.ReplaceMatches replace) {
                long left = 0;
                do {
                    add(new EditStep.ReplaceMatches(replace.find(), replace.with(), ++left), line, into);
                } while (left < replace.limit() && matches == left);
            } else {
                boolean numbered = step instanceof EditStep.SpliceAt && !step.prepends();
                add(numbered ? new EditStep.SpliceAt(1, ((EditStep.SpliceAt) step).lines(), null) : step, line, into);
            }
        }

        private void add(EditStep step, Piece line, List<Piece> into) throws IOException {
            List<Piece> outcome = run(step, List.of(line));
            if (matches > 0) {
                into.addAll(outcome);
            }
            if (into.size() > MAX_LINES) {
                throw new EditFailedException("the edits that wait have too many outcomes");
            }
        }

        List<Piece> run(EditStep step, List<Piece> lines) throws IOException {
            EditStage stage = step.start();
            List<Piece> outcome = RecordLines.of(lines, Encoding.utf8())
                    .editedBy(stage, 0, true)
                    .all();
            matches = stage.matches();
            guessedEnding |= stage.usedPlatformEnding();
            return outcome;
        }
    }
}
