package io.recsep.internal.edit;

import io.recsep.Separator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Inserts lines at a line number, or after the lines that match a regex. */
abstract class SpliceStage extends EditStage {
    private final List<String> lines;
    private final @Nullable Separator givenEnding;

    private SpliceStage(EditStep step, List<String> lines, @Nullable Separator givenEnding) {
        super(step);
        this.lines = lines;
        this.givenEnding = givenEnding;
    }

    /** After an unterminated last line, that line gets an ending and the last new one goes without. */
    final void insertAfter(Piece line) throws IOException {
        Separator ending = endingFor(line);
        next.accept(line.terminated() ? line : line.terminatedBy(ending));
        insertLines(line, ending, line.terminated());
    }

    final void insertBefore(Piece line) throws IOException {
        insertLines(line, endingFor(line), true);
    }

    private Separator endingFor(Piece neighbour) {
        return givenEnding == null ? endingBeside(neighbour) : givenEnding;
    }

    private void insertLines(Piece neighbour, Separator ending, boolean terminateLast) throws IOException {
        matches++;
        List<String> texts = new ArrayList<>();
        for (String line : lines) {
            texts.addAll(InsertedLines.splitByEnding(line, ending));
        }
        for (int index = 0; index < texts.size(); index++) {
            Piece added = Piece.of(encoding.encode(texts.get(index)), Piece.Completeness.UNTERMINATED, Separator.NONE);
            insert(terminateLast || index < texts.size() - 1 ? added.terminatedBy(ending) : added, neighbour);
        }
    }

    static final class AtLine extends SpliceStage {
        private final EditStep.SpliceAt step;

        AtLine(EditStep.SpliceAt step) {
            super(step, step.lines(), step.ending());
            this.step = step;
        }

        /** Lines inserted before the first line take its ending, which is known only once all of it has come. */
        @Override
        boolean needsWholeLine() {
            return prepending() && step.ending() == null;
        }

        @Override
        void lineTooLong() {
            // The new lines take the platform's ending, and the long line streams through.
        }

        @Override
        void edit(Piece piece) throws IOException {
            if (prepending()) {
                insertBefore(piece);
            }
            if (line() == step.line() && !piece.continues()) {
                insertAfter(piece);
            } else {
                next.accept(piece);
            }
        }

        @Override
        void atEnd() throws IOException {
            if (prepending()) {
                insertBefore(Piece.EMPTY);
            }
        }

        private boolean prepending() {
            return step.line() == 0 && linesSeen() == 0 && matches == 0;
        }
    }

    static final class AfterMatches extends SpliceStage {
        private final RegexSearch search;

        AfterMatches(EditStep.SpliceAfter step) {
            super(step, step.lines(), step.ending());
            this.search = new RegexSearch(step.find());
        }

        @Override
        void edit(Piece piece) throws IOException {
            if (belowLimit() && search.occursIn(piece.decode(encoding), line())) {
                insertAfter(piece);
            } else {
                next.accept(piece);
            }
        }
    }
}
