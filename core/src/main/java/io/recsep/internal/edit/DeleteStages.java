package io.recsep.internal.edit;

import java.io.IOException;

/** The stages that delete lines. A line is deleted with its own ending, and the line before keeps its ending. */
final class DeleteStages {
    private DeleteStages() {}

    static final class Numbered extends EditStage {
        private final EditStep.DeleteLines step;

        Numbered(EditStep.DeleteLines step) {
            super(step);
            this.step = step;
        }

        @Override
        void edit(Piece piece) throws IOException {
            boolean deleted = step.deletes(line());
            matches = deleted ? 1 : matches;
            deleteIf(deleted, piece);
        }
    }

    static final class Matching extends EditStage {
        private final RegexSearch search;
        private final boolean inverted;

        Matching(EditStep.DeleteMatching step) {
            super(step);
            this.search = new RegexSearch(step.find());
            this.inverted = step.inverted();
        }

        @Override
        void edit(Piece piece) throws IOException {
            boolean deleted = belowLimit() && search.occursIn(piece.text(encoding), line()) != inverted;
            matches += deleted ? 1 : 0;
            deleteIf(deleted, piece);
        }
    }

    /** The end marker is looked for from the line after the start marker, so the two can be the same. */
    static final class Between extends EditStage {
        private final RegexSearch from;
        private final RegexSearch until;
        private final boolean inverted;

        Between(EditStep.DeleteBetween step) {
            super(step);
            this.from = new RegexSearch(step.from());
            this.until = new RegexSearch(step.until());
            this.inverted = step.inverted();
        }

        @Override
        void edit(Piece piece) throws IOException {
            CharSequence text = piece.text(encoding);
            boolean inRange = rangeStart != 0;
            if (inRange) {
                rangeStart = until.occursIn(text, line()) ? 0 : rangeStart;
            } else if (from.occursIn(text, line())) {
                matches++;
                rangeStart = line();
                inRange = true;
            }
            deleteIf(inRange != inverted, piece);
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
