package io.recsep.internal.edit;

import io.recsep.Separator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Inserts lines before or after a numbered line or the lines that match a regex, or at the end. */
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
            texts.addAll(InsertedLines.ofNewText(line, rule, ending));
        }
        for (int index = 0; index < texts.size(); index++) {
            Piece added = Piece.of(encoding.encode(texts.get(index)), Piece.Completeness.UNTERMINATED, Separator.NONE)
                    .in(encoding);
            insert(terminateLast || index < texts.size() - 1 ? added.terminatedBy(ending) : added, neighbour);
        }
    }

    static final class BeforeLine extends SpliceStage {
        private final long number;
        private final boolean takesEnding;

        BeforeLine(EditStep step, long number, List<String> lines, @Nullable Separator ending) {
            super(step, lines, ending);
            this.number = number;
            this.takesEnding = ending == null;
        }

        /** The new lines take the ending of the line after them, which is known only once all of it has come. */
        @Override
        boolean needsWholeLine() {
            return isDue() && takesEnding;
        }

        @Override
        void lineTooLong() {
            // The new lines take the previous line's ending or the fallback, and the long line streams through.
        }

        @Override
        void edit(Piece piece) throws IOException {
            if (isDue()) {
                insertBefore(piece);
            }
            next.accept(piece);
        }

        @Override
        void atEnd() throws IOException {
            if (isDue()) {
                insertBefore(Piece.EMPTY);
            }
        }

        private boolean isDue() {
            return line() == number && matches == 0;
        }
    }

    static final class AfterLine extends SpliceStage {
        private final long number;

        AfterLine(EditStep.SpliceAt step) {
            super(step, step.lines(), step.ending());
            this.number = step.line();
        }

        @Override
        void edit(Piece piece) throws IOException {
            if (line() == number && !piece.continues()) {
                insertAfter(piece);
            } else {
                next.accept(piece);
            }
        }
    }

    static final class AtEnd extends SpliceStage {
        AtEnd(EditStep.SpliceAtEnd step) {
            super(step, step.lines(), step.ending());
        }

        @Override
        void edit(Piece piece) throws IOException {
            if (piece.kind == Piece.Completeness.UNTERMINATED) {
                insertAfter(piece);
            } else {
                next.accept(piece);
            }
        }

        @Override
        void atEnd() throws IOException {
            if (matches == 0) {
                insertBefore(Piece.EMPTY); // so they take the last ending seen
            }
        }
    }

    static final class BeforeMatches extends SpliceStage {
        private final RegexSearch search;

        BeforeMatches(EditStep.SpliceBeforeMatches step) {
            super(step, step.lines(), step.ending());
            this.search = new RegexSearch(step.find());
        }

        @Override
        void edit(Piece piece) throws IOException {
            if (belowLimit() && search.occursIn(piece.text(encoding), line())) {
                insertBefore(piece);
            }
            next.accept(piece);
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
            if (belowLimit() && search.occursIn(piece.text(encoding), line())) {
                insertAfter(piece);
            } else {
                next.accept(piece);
            }
        }
    }
}
