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
final class EditedLines {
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

    final Encoding encoding;
    List<Piece> certain;
    List<Piece> variants = List.of();
    List<Piece> added = List.of();
    boolean guessedEnding;
    private long matches;

    EditedLines(RecordLines unedited) {
        encoding = unedited.encoding();
        certain = unedited.all();
    }

    static EditedLines of(RecordLines record, RecordHeaders headers, Steps steps) throws IOException {
        EditedLines lines = new EditedLines(record);
        boolean mayBeDeleted = false;
        for (EditHeader edit : headers.edits) {
            if (edit.deferred() && steps.of(edit) instanceof EditStep.Delete) {
                mayBeDeleted = true;
            } else if (edit.deferred()) {
                // In UTF-8, since an edit may bring any text.
                lines = lines.encoding.isUtf8() ? lines : new EditedLines(record.transcoded(Encoding.utf8()));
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

    /** Adds what the step makes of a line, for each state that the sink may find it in there. */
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
        RecordLines outcome = RecordLines.of(lines, Encoding.utf8()).editedBy(stage, 0, true);
        matches = stage.matches();
        guessedEnding |= stage.usedPlatformEnding();
        return outcome.all();
    }
}
