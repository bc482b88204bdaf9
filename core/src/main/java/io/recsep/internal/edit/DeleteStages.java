package io.recsep.internal.edit;

import java.io.IOException;

/** The ways to delete lines. A line goes with its own ending, and the line before keeps its. */
final class DeleteStages {
    private DeleteStages() {}

    static final class Numbered extends EditStage {
        private final EditStep.DeleteLines step;

        Numbered(EditStep.DeleteLines step) {
            this.step = step;
        }

        @Override
        void edit(Piece piece) throws IOException {
            if (step.deletes(line())) {
                matches = 1;
                delete(piece);
            } else {
                next.accept(piece);
            }
        }

        @Override
        void atEnd() throws IOException {
            if (linesSeen() < step.linesNeeded()) {
                throw pastTheEnd(step.linesNeeded());
            }
        }
    }

    static final class Matching extends EditStage {
        private final RegexSearch search;
        private final long limit;
        private final boolean inverted;

        Matching(EditStep.DeleteMatching step) {
            this.search = new RegexSearch(step.find());
            this.limit = step.limit();
            this.inverted = step.inverted();
        }

        @Override
        boolean needsWholeLine() {
            return limit == 0 || matches < limit;
        }

        @Override
        void edit(Piece piece) throws IOException {
            if (needsWholeLine() && search.occursIn(piece.decode(encoding), line()) != inverted) {
                matches++;
                delete(piece);
            } else {
                next.accept(piece);
            }
        }
    }

    /** The end marker is looked for from the line after the start marker, so the two can be the same. */
    static final class Between extends EditStage {
        private final RegexSearch from;
        private final RegexSearch until;
        private final boolean inverted;

        Between(EditStep.DeleteBetween step) {
            this.from = new RegexSearch(step.from());
            this.until = new RegexSearch(step.until());
            this.inverted = step.inverted();
        }

        @Override
        boolean needsWholeLine() {
            return true;
        }

        @Override
        void edit(Piece piece) throws IOException {
            String text = piece.decode(encoding);
            boolean inRange = rangeStart != 0;
            if (inRange) {
                rangeStart = until.occursIn(text, line()) ? 0 : rangeStart;
            } else if (from.occursIn(text, line())) {
                matches++;
                rangeStart = line();
                inRange = true;
            }
            if (inRange == inverted) {
                next.accept(piece);
            } else {
                delete(piece);
            }
        }

        @Override
        void atEnd() throws IOException {
            if (rangeStart != 0 && !inverted) {
                throw new EditFailedException("the range that starts at line %d never ends: no later line matches %s"
                        .formatted(rangeStart, until));
            }
        }
    }
}
