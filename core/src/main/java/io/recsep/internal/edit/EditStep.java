package io.recsep.internal.edit;

import io.recsep.Separator;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An immutable description of one edit, which {@link #start} turns into a stage for each file. A limit of 0 means no
 * limit. The constructors throw {@link IllegalArgumentException} for bad arguments.
 */
public sealed interface EditStep {
    /** As the last line of a range, means the end of the file. */
    long END = Long.MAX_VALUE;

    /** Returns a new stage that applies this edit to one file. */
    EditStage start();

    /** The regex that selects where the edit applies, or null if it has none. */
    default @Nullable Regex find() {
        return null;
    }

    /** The most matches that are edited in a file, or 0 for all. */
    default long limit() {
        return 0;
    }

    /** Tells whether the edit goes by line numbers. */
    default boolean isNumbered() {
        return this instanceof SpliceAt || this instanceof DeleteLines;
    }

    /** Tells whether the edit has to know each line's number. Inserting before the first line does not. */
    default boolean needsNumbers() {
        return isNumbered() && !prepends();
    }

    /** Tells whether what the edit does to a line depends on matches in earlier ones. */
    default boolean remembersMatches() {
        return limit() > 0 || this instanceof DeleteBetween;
    }

    /** Tells whether the edit puts lines before the first. */
    default boolean prepends() {
        return this instanceof SpliceAt splice && splice.line() == 0;
    }

    /** The last line that the edit touches, or {@link #END} if there is no such bound. */
    default long lastLine() {
        return END;
    }

    /** How many lines a file must have, or the edit fails as past the end. */
    default long linesNeeded() {
        return 0;
    }

    /** Tells whether the edit can add or delete lines, which changes the numbers of later lines. */
    default boolean renumbers() {
        return this instanceof ReplaceMatches replace ? replace.with().breaksLines() : !(this instanceof ChangeEnding);
    }

    default boolean addsLines() {
        return renumbers() && !(this instanceof Delete);
    }

    /** Inserts lines after a line number, or first for 0. With a null ending, they take their neighbour's. */
    record SpliceAt(long line, List<String> lines, @Nullable Separator ending) implements EditStep {
        public SpliceAt {
            require(line >= 0, "the line number cannot be negative; 0 inserts before the first line");
            lines = someLines(lines);
        }

        @Override
        public EditStage start() {
            return line == 0 ? new SpliceStage.BeforeLine(this, 1, lines, ending) : new SpliceStage.AfterLine(this);
        }

        @Override
        public long lastLine() {
            return line;
        }

        @Override
        public long linesNeeded() {
            return line;
        }
    }

    /** Inserts lines after each matching line. With a null ending, they take their neighbour's. */
    record SpliceAfter(
            Regex find,
            long limit,
            List<String> lines,
            @Nullable Separator ending) implements EditStep {
        public SpliceAfter {
            checkLimit(limit);
            lines = someLines(lines);
        }

        @Override
        public EditStage start() {
            return new SpliceStage.AfterMatches(this);
        }
    }

    /** Inserts lines before a line, which must exist unless it is the first. Only the library makes this step. */
    record SpliceBeforeLine(
            long line, List<String> lines, @Nullable Separator ending) implements EditStep {
        public SpliceBeforeLine {
            require(line >= 1, "lines are numbered from 1");
            lines = someLines(lines);
        }

        @Override
        public EditStage start() {
            return new SpliceStage.BeforeLine(this, line, lines, ending);
        }

        @Override
        public long linesNeeded() {
            return line == 1 ? 0 : line;
        }
    }

    /** Inserts lines before each matching line. Only the library makes this step. */
    record SpliceBeforeMatches(
            Regex find,
            long limit,
            List<String> lines,
            @Nullable Separator ending) implements EditStep {
        public SpliceBeforeMatches {
            checkLimit(limit);
            lines = someLines(lines);
        }

        @Override
        public EditStage start() {
            return new SpliceStage.BeforeMatches(this);
        }
    }

    /** Inserts lines after the last, or into an empty file. Only the library makes this step. */
    record SpliceAtEnd(List<String> lines, @Nullable Separator ending) implements EditStep {
        public SpliceAtEnd {
            lines = someLines(lines);
        }

        @Override
        public EditStage start() {
            return new SpliceStage.AtEnd(this);
        }
    }

    record ReplaceMatches(Regex find, ReplaceTemplate with, long limit) implements EditStep {
        public ReplaceMatches {
            checkLimit(limit);
        }

        @Override
        public EditStage start() {
            return find.acrossLines() ? new WindowReplaceStage(this) : new ReplaceStage(this);
        }
    }

    /** Deletes the lines that it selects or, if inverted, all the others. */
    sealed interface Delete extends EditStep {
        boolean inverted();
    }

    record DeleteLines(long first, long last, boolean inverted) implements Delete {
        public DeleteLines {
            require(first >= 1, "lines are numbered from 1");
            require(last >= first, "the range of lines ends before it starts");
        }

        @Override
        public EditStage start() {
            return new DeleteStages.Numbered(this);
        }

        public boolean deletes(long line) {
            return (line >= first && line <= last) != inverted;
        }

        @Override
        public long lastLine() {
            return inverted ? END : last;
        }

        @Override
        public long linesNeeded() {
            return inverted ? 0 : last == END ? first : last;
        }
    }

    record DeleteMatching(Regex find, long limit, boolean inverted) implements Delete {
        public DeleteMatching {
            checkLimit(limit);
        }

        @Override
        public EditStage start() {
            return new DeleteStages.Matching(this);
        }
    }

    record DeleteBetween(Regex from, Regex until, boolean inverted) implements Delete {
        @Override
        public EditStage start() {
            return new DeleteStages.Between(this);
        }

        @Override
        public Regex find() {
            return from;
        }
    }

    record ChangeEnding(Separator ending) implements EditStep {
        public ChangeEnding {
            require(!ending.isNone(), "a line cannot be given the ending none");
        }

        @Override
        public EditStage start() {
            return new EditStage(this) {
                @Override
                void edit(Piece piece) throws IOException {
                    boolean changes = piece.terminated() && !piece.ending.equals(ending);
                    matches += changes ? 1 : 0;
                    next.accept(changes ? piece.terminatedBy(ending) : piece);
                }
            };
        }
    }

    record RemoveFinalEnding() implements EditStep {
        @Override
        public EditStage start() {
            return new FinalEndingStage(this);
        }
    }

    static void checkLimit(long limit) {
        require(limit >= 0, "the limit cannot be negative; 0 means every match");
    }

    private static List<String> someLines(List<String> lines) {
        require(!lines.isEmpty(), "there is no line to insert");
        return List.copyOf(lines);
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
